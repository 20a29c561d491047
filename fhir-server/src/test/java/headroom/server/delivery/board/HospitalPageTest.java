package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class HospitalPageTest extends BoardFixture {

  @Test
  void aNurseDivertsAndThenDoesWhatThePlanAsks() {
    given("rhode-island");
    open("ehr-kent", "");

    browser.click("Diverting");
    browser.type("Authorized by", "Administrator on call");
    browser.click("Confirm Diverting");
    browser.sees(".standing", "Diverting");
    assertThat(server.as("exchange").search(Location.class, "ed-status=diverting"))
        .extracting(Location::getIdPart)
        .containsExactly("kent");

    browser.click("Fill in");
    browser.type("Your nam", "Charge nurse");
    browser.type("ED beds", "0\t1\t2\t3\t9\t4\tCrowding" + Keys.ENTER);
    browser.seesIn("Beds", "Last: 9");

    server.advanceClock("2027-01-12T21:01:00Z");
    browser.seesIn("To do", "Answer the 16:00 roll call");
    browser.click("Answer");
    browser.type("Comments", "Still full" + Keys.ENTER);
    browser.seesNo("dialog");
    browser.click("Roll calls");
    browser.sees(row("kent"), "Answered", "16:01", "Diverting", "Still full");
    browser.sees(row("miriam"), "Awaited");
  }

  @Test
  void nobodyTripsARuleUnwarnedEvenIfTheRegionChangesMeanwhile() {
    given("rhode-island");
    declare("miriam", "diverting", null);
    open("ehr-landmark", "");
    browser.click("Internal disaster");
    browser.sees(
        "dialog",
        "Before you confirm",
        "This starts “Disaster override”",
        "The Miriam Hospital to open");
    browser.click("Cancel");

    browser.click("Diverting");
    browser.type("Authorized by", "Administrator on call");
    browser.seesNo("[aria-busy]");
    declare("fatima", "diverting", null);
    browser.click("Confirm Diverting");
    browser.sees("dialog", "This starts “All-accepting (north)”");
    assertThat(server.as("exchange").get("Flag").json().has("entry")).isFalse();

    browser.click("Confirm Diverting");
    browser.sees(".banner", "All-accepting (north)");
  }

  @Test
  void aRefreshKeepsTheFocusAndWhatIsHalfTyped() {
    given("rhode-island");
    open("ehr-kent", "");
    browser.type("ED beds free", "1");

    declare("newport", "internal-disaster", "Flood");
    browser.sees(".banner", "Disaster override");
    browser.driver.switchTo().activeElement().sendKeys("2" + Keys.ENTER);

    browser.seesIn("Beds", "Last: 12, just now");
  }

  @Test
  void aNurseAnswersASurveyAndFilesAQualityReportThatTheReviewerFollowsUp() {
    given("central-ohio");
    for (String facility : new String[] {"grant", "doctors", "riverside"}) {
      declare(facility, "divert", null);
    }
    server
        .as("dispatch-central-ohio")
        .post(
            "PlanDefinition/central-ohio/$start-mode",
            new Parameters().addParameter("mode", new CodeType("transport-plan")))
        .ok();
    server.advanceClock("2027-01-13T00:31:00Z");
    open("ehr-grant", "");

    browser.click("No: Would you divert?");
    browser.sees("#toasts", "Your answer is recorded");
    browser.click("File a quality report");
    browser.type("Your name", "Charge nurse");
    browser.type("What happened", "A crew was turned away at the door.");
    browser.click("File report");
    browser.sees("#toasts", "with the reviewer");

    open("quality-reviewer-central-ohio", "");
    browser.seesIn("Quality reviews", "Charge nurse", "turned away at the door");
    browser.click("Record follow-up");
    browser.type("Who was contacted?", "ED manager");
    browser.click("Yes");
    browser.click("Send");
    browser.seesIn("Quality reports, without names", "Resolved");
  }

  @Test
  void aPlannedOutageIsInThePlansZoneAndCanBeCalledOff() {
    given("central-california");
    open("ehr-ca-east", "");
    for (String day : new String[] {"13", "14"}) {
      browser.click("Closed");
      browser.click("Work action");
      browser.click("More details");
      browser.pickTime("Starts later", "2027-01-" + day + "T02:00");
      browser.pickTime("Ends by itself", "2027-01-" + day + "T04:00");
      browser.seesNo("[aria-busy]");
      browser.click("Confirm Closed");
      browser.seesNo("dialog");
    }
    browser.seesIn("Status", "Planned: Closed", "02:00");

    browser.click("Call off");
    browser.click("Call off");
    browser.sees("#toasts", "called off");
    server.advanceClock("2027-01-13T02:00:00-08:00");
    assertThat(server.as("exchange").search(Location.class, "ed-status=closed")).isEmpty();
    server.advanceClock("2027-01-14T02:00:00-08:00");
    browser.sees(".standing", "Closed, as planned, from 02:00", "Ends 04:00");
  }

  @Test
  void oneServiceDivertsAndReopensApartFromItsEd() {
    givenExample("service-lines");
    open("ehr-lines-city", "");

    browser.click("STEMI diversion");
    browser.seesNo("[aria-busy]");
    browser.click("Confirm STEMI diversion");
    browser.sees(".standing", "Limited", "Cath lab: STEMI diversion");

    browser.click("Open");
    browser.click("Cath lab");
    browser.seesNo("[aria-busy]");
    browser.click("Confirm Open");
    browser.sees(".standing.open", "Open");
  }

  @Test
  void aCountFarFromTheLastIsQueriedAndTheFormTakesTheHospitalsOwnFigures() {
    given("rhode-island");
    open("ehr-kent", "");
    browser.click("Pediatric, obstetric, psychiatric and burn");
    browser.type("Burn free", "4" + Keys.ENTER);
    browser.seesIn("Beds", "Last: 4,");
    browser.type("Burn free", "4000" + Keys.ENTER);
    browser.sees("dialog", "Are you sure?", "Burn free: 4,000. It was 4");
    browser.click("Cancel");
    browser.seesNo("[aria-busy]");
    assertThat(
            server
                .as("exchange")
                .search(Observation.class, "component-code=http://loinc.org|112515-2"))
        .hasSize(1);
    browser.click("Report beds");
    browser.click("Yes, it is right");
    browser.seesIn("Beds", "Last: 4000");
  }
}
