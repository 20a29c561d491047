package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

class OversightPagesTest extends BoardFixture {

  @TempDir private Path folder;

  @Test
  void theHealthDepartmentImportsCountsAndReadsTotalsAndReports() throws IOException {
    given("rhode-island");
    declare("kent", "diverting", null);
    server.advanceClock("2027-01-12T20:30:00Z");
    String header = "facility,time,ed-available\n";
    Path bad =
        Files.writeString(
            folder.resolve("bad.csv"), header + "kent,2027-01-12T20:00:00Z,several\n");
    Path good =
        Files.writeString(
            folder.resolve("good.csv"),
            header + "kent,2027-01-12T20:00:00Z,4\nmiriam,2027-01-12T19:00:00Z,7\n");
    open("health-department", "imports");

    browser.type("File", bad.toString());
    browser.click("Upload");
    browser.seesIn("Bed counts", "row 2", "several");
    assertThat(browser.errors()).allMatch(error -> error.contains("422"));
    browser.type("File", good.toString());
    browser.click("Dry run: check the file, and store nothing");
    browser.click("Upload");
    browser.sees(".outcome .good", "2");

    browser.click("Capacity");
    browser.seesIn("ED beds free", "11", "2 facilities fresh", "11 silent");
    assertThat(browser.driver.findElement(By.cssSelector(".plot")).getAccessibleName())
        .contains("from 7 to 11");

    browser.click("Reports");
    browser.seesIn("Diversion timeline", "Kent Hospital");
    browser.sees(row("kent"), "2.5");
    Object csv =
        browser.driver.executeScript(
            "return fetch(document.querySelector('[aria-label=\"By facility\"] a[download]').href).then(reply => reply.text())");
    assertThat(csv.toString()).contains("Kent Hospital", "2.5");
  }

  @Test
  void aServerWithNoPlanStillHasItsAdminAndCapacityPages() {
    server.reset(TestServer.START);
    open("admin", "");
    browser.sees("h1", "Admin");

    browser.click("Capacity");
    browser.seesIn("Trends", "No bed count has been reported yet");
  }

  @Test
  void anAdminLoadsAPlanAndSeesSubscriptionsAndTheAuditTrail() throws IOException {
    given("rhode-island");
    declare("kent", "diverting", null);
    server
        .as("exchange")
        .post(
            "Subscription",
            """
        {"resourceType": "Subscription", "status": "requested", "reason": "Watch modes",
         "criteria": "Flag?status=active", "channel": {"type": "websocket"}}""")
        .ok();
    Path plan =
        Files.writeString(
            folder.resolve("plan.yaml"),
            Plans.shipped("rhode-island").text().replace("at-least: 3", "at-least: 4"));
    open("admin", "admin");
    browser.seesIn("Subscriptions", "exchange", "websocket", "Up to date");

    browser.click("Plans");
    browser.type("Plan file", plan.toString());
    browser.click("Load plan");
    browser.sees("#toasts", "running as version 2");

    browser.click("Audit trail");
    browser.choose("Act", "Declared");
    browser.click("Filter");
    browser.sees("tbody tr:only-child", "ehr-kent", "Declared");

    browser.click("Rules");
    browser.sees("main", "Version 2", "All-accepting (north)");
  }

  @Test
  void noPathIdOrCodeReachesAReader() {
    given("rhode-island");
    declare("rhode-island-hospital", "internal-disaster", "Flood");
    server.advanceClock("2027-01-12T21:30:00Z");
    for (String page :
        List.of(
            "region",
            "dispatch",
            "roll-calls",
            "roll-calls?form=day",
            "roll-calls?form=reports",
            "state",
            "facilities",
            "facilities?facility=rhode-island-hospital",
            "reports",
            "rules",
            "admin?tab=audit&act=declared",
            "admin?tab=first-day")) {
      open("admin", page);
      assertThat(browser.text("main").replace("ehr-rhode-island-hospital", ""))
          .as(page)
          .doesNotContainPattern(
              "[A-Z][a-z]+[A-Za-z]*/[a-z0-9]|[a-z]{3}\\.[a-z]{3}|\\$[a-z]|undefined|NaN|[a-z]-[0-9]+\\b(?<!level-1)")
          .doesNotContain(
              "rhode-island",
              "internal-disaster",
              "ed-available",
              "medical-control",
              "health-department",
              "major-trauma",
              "authorized-by");
    }
  }
}
