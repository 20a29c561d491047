package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.capacity.intake.Beds;
import headroom.server.movement.runs.RunFixture;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;

class RegionPageTest extends BoardFixture {

  @Test
  void changesMadeThroughTheApiAppearWithoutAReload() {
    given("rhode-island");
    open("exchange", "region");
    browser.driver.executeScript("window.notReloaded = true");
    browser.sees(row("miriam"), "Open, assumed", "No status given yet", "Never");
    browser.sees(".summary", "0 Open", "13 Open, assumed");
    browser.seesNo("main .site.open, tr.open");

    declare("miriam", "diverting", "No monitored beds");
    declare("fatima", "diverting", null);
    server
        .as("ehr-miriam")
        .post("Observation", Beds.report("miriam", "2027-01-12T17:35:00Z", "ed-available", 17))
        .ok();
    browser.sees(row("miriam"), "Diverting", "No monitored beds", "17", "25 min ago");
    browser.seesIn("Thresholds", "2 of 3", "One more trips it");
    browser.sees("#announcer", "is diverting");

    declare("landmark", "diverting", null);
    browser.sees(
        ".banner", "All-accepting (north)", "In force since 13:00", "Ends at 16:00", "3:00:00");
    browser.sees(row("miriam"), "Open");

    server.advanceClock("2027-01-12T20:15:00Z");
    browser.sees(".banner", "0:45:00");
    assertThat(browser.driver.executeScript("return window.notReloaded")).isEqualTo(true);
  }

  @Test
  void markupInAReasonStaysText() {
    given("rhode-island");
    String markup = "<img src=x onerror=alert(1)><b>full</b>";
    declare("kent", "diverting", markup);
    open("exchange", "region");

    browser.sees(row("kent"), markup);
    browser.seesNo("main img, main b");
  }

  @Test
  void aLostConnectionIsSaidAndWhatWasMissedIsCaughtUp() {
    given("rhode-island");
    open("exchange", "region");
    var offline = new ChromiumNetworkConditions();
    offline.setOffline(true);
    ChangeStreams streams = server.bean(ChangeStreams.class);
    try {
      browser.driver.setNetworkConditions(offline);
      streams.stop();
      browser.sees("[role=alert]", "Connection lost", "how things stood at 13:00:00");
      browser.sees(".link-state", "Not live");
      declare("kent", "diverting", null);
    } finally {
      streams.start();
      browser.driver.deleteNetworkConditions();
    }

    browser.sees(row("kent"), "Diverting");
    browser.seesNo(".alarm");
    assertThat(browser.errors()).allMatch(error -> error.contains("Failed to load resource"));
  }

  @Test
  void aWallScreenFitsACrowdedRegionWithALabelForEveryFacility() {
    given("central-ohio");
    open("exchange", "region?wall=on");

    browser.eventually(
        () -> {
          List<Rectangle> earlier = new ArrayList<>();
          for (WebElement label : browser.driver.findElements(By.cssSelector(".map-label"))) {
            Rectangle box = label.getRect();
            assertThat(earlier).as(label.getText()).noneMatch(other -> overlap(box, other));
            earlier.add(box);
          }
          assertThat(earlier).hasSize(21);
        });
    assertThat(
            browser.driver.executeScript(
                "return document.documentElement.scrollHeight <= innerHeight"))
        .as("the wall shows every row")
        .isEqualTo(true);
  }

  /** A text's box has a pixel or two of air above and below its letters. */
  private static boolean overlap(Rectangle a, Rectangle b) {
    int air = 2;
    return a.x < b.x + b.width
        && b.x < a.x + a.width
        && a.y + air < b.y + b.height
        && b.y + air < a.y + a.height;
  }

  @Test
  void aBroadcastReachesTheBoardAndEveryEd() {
    given("rhode-island");
    open("dispatch-rhode-island", "dispatch");
    browser.click("Write a broadcast");
    browser.type("Message", "The <b>Newport Bridge</b> is closed.");
    browser.click("Ask each ED to confirm that it got it");
    browser.click("Send to the region");
    browser.seesIn("Notices", "13 receipts awaited");

    open("ehr-kent", "hospital");
    browser.seesIn("Notices", "The <b>Newport Bridge</b> is closed.", "Confirm receipt");
    open("exchange", "region");
    browser.seesIn("Broadcast", "The <b>Newport Bridge</b> is closed.", "Dispatch, 13:00");
    server.advanceClock("2027-01-12T22:01:00Z");
    browser.seesNo(".broadcast");

    String broadcast = "PlanDefinition/rhode-island/$broadcast";
    assertThat(
            server
                .as("ehr-kent")
                .post(broadcast, new Parameters().addParameter("text", "Hello"))
                .status())
        .isEqualTo(403);
    assertThat(
            server
                .as("dispatch-rhode-island")
                .post(broadcast, new Parameters().addParameter("text", "x".repeat(501)))
                .status())
        .isEqualTo(422);
  }

  @Test
  void eachEdShowsItsWaitingAmbulancesAndTheLongestWait() {
    given("rhode-island");
    open("ems-rhode-island", "region");
    server.as("dispatch-rhode-island").post("Encounter", RunFixture.arrival("kent")).ok();
    server.advanceClock("2027-01-12T18:35:00Z");
    server.as("dispatch-rhode-island").post("Encounter", RunFixture.arrival("kent")).ok();
    browser.sees(row("kent") + " .waiting.bad", "2", "35 min");
    browser.sees(".heading", "2 waiting");
  }
}
