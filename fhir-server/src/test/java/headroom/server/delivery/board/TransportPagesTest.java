package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.movement.transport.MoveFixture;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class TransportPagesTest extends BoardFixture {

  @Test
  void aCoordinatorDispatchesAMissionThatItsCrewCompletesByLink() {
    given("north-carolina");
    open("dispatch-north-carolina", "transport");
    browser.click("Request transport");
    browser.choose("To", "Sample Inland Hospital");
    browser.type("Note for the crew", "Use the <b>east</b> door" + Keys.ENTER);
    browser.seesIn("Requests", "Waiting for a unit");

    browser.click("Add a unit");
    browser.type("Call sign", "Medic 4");
    browser.click("Dedicated to this incident, so it needs no approval");
    browser.type("Minutes to a pickup", "20" + Keys.ENTER);
    browser.seesIn("Missions", "Ready to dispatch", "Medic 4");
    browser.click("Dispatch: Sample Coast Hospital → Sample Inland Hospital");
    browser.sees("dialog", "The crew's link");
    String link = browser.text("dialog textarea");

    browser.leave();
    browser.driver.get(link);
    browser.seesIn(
        "Route", "Sample Coast Hospital", "Sample Inland Hospital", "Use the <b>east</b> door");
    browser.click("En route to pickup");
    browser.sees(".done", "En route to pickup");
    var coordinator = server.as("dispatch-north-carolina");
    MoveFixture.step(
            coordinator,
            coordinator.search(Task.class, "code=transport-mission").get(0),
            "redirect",
            "to",
            "nc-mountain",
            "reason",
            "Road flooded")
        .ok();
    browser.sees(".alert.insistent", "Redirected to Sample Mountain Hospital", "Road flooded");
    browser.click("Acknowledge");
    browser.seesNo(".alert");
    browser.seesIn("Route", "Sample Mountain Hospital", "Navigate");
    assertThat(coordinator.search(CommunicationRequest.class, "category=redirect&status=completed"))
        .hasSize(1);
    browser.click("Complete mission");
    browser.click("Out of service");
    browser.click("Complete mission");
    browser.sees("main", "This mission is completed");

    browser.driver.navigate().refresh();
    browser.sees("main", "This link no longer works");
    assertThat(browser.errors()).allMatch(error -> error.contains("401"));
    open("dispatch-north-carolina", "transport");
    browser.seesIn("Units", "Medic 4", "Out of service");
  }

  @Test
  void anApproverAllowsAUnitsMissionsAndACensusGivesTheReturnTrips() {
    given("north-carolina");
    open("dispatch-north-carolina", "transport");
    browser.click("Add a unit");
    browser.type("Call sign", "Medic 9");
    browser.choose("Belongs to", "Sample Coast Hospital");
    browser.type("Minutes to a pickup", "20" + Keys.ENTER);
    browser.seesIn("Units", "Needs approval");
    browser.click("Enter a census");
    browser.choose("Facility", "Sample Medical Support Shelter");
    browser.type("Admitted in all", "100\t50\t30" + Keys.ENTER);
    browser.sees(row("nc-shelter"), "50 15");

    open("emergency-management-north-carolina", "transport");
    browser.click("Allow missions");
    browser.type("How many more", Keys.chord(Keys.CONTROL, "a") + "3" + Keys.ENTER);
    browser.seesIn("Units", "3 missions approved");
    browser.click("Approve provider");
    browser.click("Approve provider");
    browser.seesIn("Units", "Provider approved");
  }
}
