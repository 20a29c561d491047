package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class IncidentPageTest extends BoardFixture {
  @Test
  void aCommanderSendsACasualtyAndTheEdReceivesThem() {
    given("central-ohio");
    open("ems-central-ohio", "incidents");
    browser.click("Open an incident");
    browser.type("Name", "Bus <b>crash</b>");
    browser.type("Latitude", "39.9609");
    browser.type("Longitude", "-82.991");
    browser.click("Alert the EDs");
    browser.sees("h1", "Bus <b>crash</b>");
    browser.sees(row("grant"), "Silent", "Unknown");

    String inbox = "CommunicationRequest/$inbox";
    assertThat(server.as("ehr-grant").get(inbox).body())
        .contains("Mass-casualty incident", "crash", "stat");
    browser.click("Give capacity: Grant Medical Center");
    browser.type("Red", "1");
    browser.type("Yellow", "2");
    browser.type("Green", "3");
    browser.click("Send");
    browser.sees(row("grant"), "Room for 1");
    assertThat(server.as("ehr-grant").get(inbox).body()).doesNotContain("Mass-casualty incident");
    browser.type("Tag", "R1");
    browser.click("Red, immediate");
    browser.click("Add casualty");
    browser.click("Send: tag R1");
    browser.sees("dialog", "Grant Medical Center", "room for 1 more immediate");
    browser.click("Send");
    browser.sees(row("grant"), "Full", "1 on the way");

    open("ehr-grant", "incidents");
    browser.click("Arrived: tag R1");
    browser.click("Walk-in: Grant Medical Center");
    browser.click("Red, immediate");
    browser.click("Record");
    browser.sees(row("grant"), "1 over", "2 there");

    open("ems-central-ohio", "incidents");
    browser.sees("body", "Grant Medical Center is 1 over its capacity");
    browser.click("Acknowledge");
    browser.click("Change: tag WALK-IN-2");
    browser.choose("The casualty", "Was entered in error");
    browser.click("Save");
    browser.sees(row("grant"), "Full", "1 there");
    browser.click("Close the incident");
    browser.click("Close the incident");
    browser.sees("main", "ended");
    browser.seesIn("Where everyone went", "R1", "Arrived", "Grant Medical Center");
  }
}
