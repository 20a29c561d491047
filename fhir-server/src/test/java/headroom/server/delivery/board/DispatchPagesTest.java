package headroom.server.delivery.board;

import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

class DispatchPagesTest extends BoardFixture {

  @Test
  void aDispatcherConfirmsARotationPlacesAPatientAndEndsIt() {
    given("central-ohio");
    declare("doctors", "divert", null);
    declare("riverside", "divert", null);
    declare("osu-east", "divert", null);
    open("dispatch-central-ohio", "");
    browser.sees(".banner", "Proposed");

    browser.click("Confirm");
    browser.click("Confirm");
    browser.seesIn("To read out", "Emergency Patient Transport Plan in effect from 13:00");
    browser.click("Change: ratio of Grant Medical Center");
    browser.type("Patients in each round", Keys.chord(Keys.CONTROL, "a") + "6" + Keys.ENTER);
    browser.sees(row("grant"), "from 4", "6 left");

    browser.click("Ambulances");
    browser.type("Latitude", "39.9605\t-82.9910\tM-1" + Keys.ENTER);
    browser.sees("dialog", "Grant Medical Center", "Alternatives");
    browser.click("Close");
    browser.click("Decline");
    browser.type("Reason", "Road closed");
    browser.choose("Going instead to", "Doctors Hospital");
    browser.click("Decline");
    browser.seesIn("Open runs", "Run M-1 → Doctors Hospital");
    browser.click("Arrived");
    browser.click("Record arrival");
    browser.seesIn("Open runs", "Arrived 13:00");

    browser.click("Dispatch");
    browser.sees(row("doctors"), "3 left");
    browser.click("End");
    browser.type("Reason", "Pressure has eased" + Keys.ENTER);
    browser.seesIn("To read out", "ended at 13:00");
  }

  @Test
  void aCrewPicksTheSceneOnTheMapAndTheEdAcceptsThePatient() {
    given("rhode-island");
    open("ems-rhode-island", "");
    browser.eventually(
        () -> browser.driver.findElement(By.cssSelector(".site[data-key=kent] .mark")).click());
    browser.type("Run number", "R-7");
    browser.click("Critical");
    browser.click("Get destination");
    browser.sees("dialog", "Kent Hospital");
    browser.click("Accept");
    browser.seesIn("Open runs", "Accepted");

    open("ehr-kent", "");
    browser.seesIn("Inbound patients", "Run R-7", "Critical");
    browser.click("Accept patient");
    browser.seesIn("Inbound patients", "Expected since 13:00");
    browser.click("Arrived");
    browser.click("Care transferred");
    browser.seesIn("Inbound patients", "No ambulance is on its way");
  }

  @Test
  void aModeThatNeedsApprovalsStartsOnTheLast() {
    given("johnson-county");
    open("dispatch-johnson-county", "");
    browser.eventually(
        () -> browser.driver.findElement(By.cssSelector("li[data-key=phase-3] button")).click());
    browser.type("Reason", "No units free" + Keys.ENTER);
    browser.seesIn("Requests under way", "Waits for");

    for (String role : new String[] {"agency-chiefs", "medical-director"}) {
      open(role + "-johnson-county", "");
      browser.seesNo(".banner");
      browser.click("Approve");
      browser.click("Approve");
      browser.sees("#toasts", "Approved");
    }
    browser.sees(".banner[data-key=phase-3]", "In force");
  }

  @Test
  void aPatientWhoInsistsIsHeldForThePhysicianAndTheFormUntilDispatchOverrides() {
    given("central-california");
    open("ehr-ca-east", "");
    browser.click("Case-by-case");
    browser.click("CT scan");
    browser.seesNo("[aria-busy]");
    browser.click("Confirm Case-by-case");
    browser.sees(".standing", "affecting CT");

    open("dispatch-central-california", "ambulances");
    browser.click("Special needs");
    browser.click("CT scan");
    browser.click("Preference, size and trauma score");
    browser.choose("Asks for", "Sample East Hospital");
    browser.click("Insists on it");
    browser.type("Latitude", "36.71\t-119.56\tC-1" + Keys.ENTER);
    browser.sees("dialog", "Run C-1: go to");
    browser.click("Close");
    browser.seesIn("Open runs", "Held", "Base hospital physician");
    browser.click("Refusal form signed");
    browser.type("Signed by", "The patient's daughter" + Keys.ENTER);
    browser.seesIn("Open runs", "Refusal form signed by The patient's daughter");
    browser.seesNo("[aria-label^='Refusal form signed']");
    browser.seesIn("Open runs", "Held");

    browser.click("Override");
    browser.choose("Send to", "Sample West Hospital");
    browser.type("Reason", "The patient agrees" + Keys.ENTER);
    browser.seesIn("Open runs", "Run C-1 → Sample West Hospital", "Offered");
  }
}
