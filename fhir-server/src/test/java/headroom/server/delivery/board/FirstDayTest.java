package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.TestServer;
import headroom.server.login.Login;
import headroom.server.login.Logins;
import headroom.server.login.TestLogins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

class FirstDayTest extends BoardFixture {
  private static final String PASSWORD = "tide pool at dusk";

  @TempDir private Path folder;

  private int clicks;

  /** A field that is typed in counts as a click, and a menu or a file as two. */
  @Test
  void tenHospitalsAreWorkingInUnder25Clicks() throws IOException {
    server.reset(TestServer.START);
    String rows =
        IntStream.range(0, 12)
            .mapToObj(
                n ->
                    "valley-%c,Valley Hospital %c,%s,CO,39.%d,-105.1\n"
                        .formatted('a' + n, 'A' + n, n < 10 ? "Summit" : "Eagle", 10 + n))
            .collect(Collectors.joining());
    Path list =
        Files.writeString(
            folder.resolve("list.csv"), "id,name,county,state,latitude,longitude\n" + rows);
    open("admin", "");
    browser.seesIn("First day", "0 of 4 done");

    clicks += 2;
    browser.type("Facility list", list.toString());
    click("Load the list");
    browser.seesIn("First day", "12 facilities are registered");

    click("Pick the hospitals");
    type("Name of the region", "High Valley");
    clicks += 2;
    browser.choose("Time zone", "America/Denver");
    type("Hospitals", "summit");
    click("Add all 10");
    click("Review the plan");
    browser.sees("dialog", "10 EDs", "Valley Hospital J");
    click("Run this plan");

    browser.seesIn("First day", "High Valley runs");
    withoutTheDemosLogins();
    click("Invite 10 hospitals, dispatch, and EMS");
    browser.sees("dialog", "12 invitations");
    String link =
        browser
            .driver
            .findElement(By.cssSelector("[aria-label='Link for valley-hospital-b']"))
            .getDomProperty("value");
    click("Save as CSV");
    click("Done");

    type("ED beds free", "7");
    click("Send the report");
    browser.sees("dialog", "7 ED beds free at Valley Hospital A");
    click("Withdraw it");
    browser.seesIn("First day", "4 of 4 done", "High Valley is ready");
    assertThat(clicks).isLessThan(25).as("as the manual says").isEqualTo(17);
    click("Open its board");
    browser.sees(row("valley-a"), "Open, assumed", "Never");

    browser.leave();
    browser.driver.get(link);
    browser.type("Password", PASSWORD);
    browser.type("The same again", PASSWORD + Keys.ENTER);
    awaitTheBoard();
    browser.sees("h1", "Valley Hospital B");
  }

  @Test
  void anAdminInvitesAPersonToAPickedFacilityAndResetsTheirPassword() {
    given("rhode-island");
    open("admin", "admin?tab=logins&find=night-desk");
    browser.click("Invite people");
    browser.type("Logins", "night-desk");
    browser.click("Hospital");
    browser.type("For the facilities", "warwick kent");
    browser.click("Kent Hospital");
    browser.click("Make the links");
    browser.sees("dialog", "The link for night-desk");
    browser.click("Done");
    browser.sees(row("night-desk"), "Invited", "Person", "Hospital", "Kent Hospital");

    browser.click("New link: night-desk");
    browser.click("New link");
    browser.sees("dialog", "The link for night-desk");
    String link = browser.text("dialog textarea");
    browser.leave();
    browser.driver.get(link);
    browser.type("Password", "password1234");
    browser.type("The same again", "password1234" + Keys.ENTER);
    browser.sees(".form-problem", "too common");
    assertThat(browser.errors()).allMatch(error -> error.contains("422"));
  }

  @Test
  void aWallScreensLinkShowsTheBoardUntilItIsRevoked() {
    given("rhode-island");
    open("admin", "admin?tab=logins");
    browser.click("Add a wall screen");
    browser.type("Name", "Control room wall");
    browser.click("Make the link");
    browser.sees("dialog", "The link for control-room-wall");
    browser.driver.get(browser.text("dialog textarea"));
    browser.sees("main", "This signs admin out");
    browser.click("Make it a wall screen");
    awaitTheBoard();
    browser.sees(":root.wall " + row("kent"), "Kent Hospital");
    assertThat(browser.errors()).isEmpty();

    TestLogins.call("$revoke-login", "control-room-wall").ok();
    browser.sees("main", "Your session has ended");
    assertThat(browser.errors()).allMatch(error -> error.contains("401"));
  }

  /**
   * The shared server is a demo, which makes sample logins for every plan. A real one makes none.
   */
  private void withoutTheDemosLogins() {
    server.bean(Logins.class).all().stream()
        .map(Login::id)
        .filter(id -> id.matches("ehr-valley-.|.*-high-valley"))
        .forEach(id -> TestLogins.call("$revoke-login", id).ok());
  }

  /** No element can be read while the link's page gives way to the board. */
  private void awaitTheBoard() {
    browser.eventually(
        () -> assertThat(browser.driver.getCurrentUrl()).doesNotContain("link.html"));
  }

  private void click(String words) {
    clicks++;
    browser.click(words);
  }

  private void type(String label, String text) {
    clicks++;
    browser.type(label, text);
  }
}
