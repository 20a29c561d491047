package headroom.server.delivery.board;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

class PlacementPageTest extends BoardFixture {
  @Test
  void aHospitalAsksTheCoordinatorOffersAndAnotherAccepts() {
    given("rhode-island");
    open("ehr-westerly", "placement");
    browser.click("Ask for a bed");
    browser.type("Age", "71");
    browser.type("Note", "Septic, <b>ventilated</b>" + Keys.ENTER);
    browser.seesIn("Looking for a bed", "Critical care", "Age 71");

    open("dispatch-rhode-island", "placement");
    browser.click("Make an offer");
    browser.sees("dialog", "South County Hospital", "Free beds unknown");
    browser.click("Kent Hospital");
    browser.click("Send offer");
    browser.seesIn("Looking for a bed", "Offered to Kent Hospital");

    open("ehr-kent", "placement");
    browser.seesIn("Asked of you", "Westerly Hospital", "Septic, <b>ventilated</b>");
    browser.click("Accept");
    browser.type("Accepting clinician", "Intensivist on call" + Keys.ENTER);
    browser.seesIn("Placed", "Kent Hospital has accepted");
    browser.click("Arrived");
    browser.seesIn("Placed", "No patient is awaited");
  }

  @Test
  void aCoordinatorConfirmsAnEvacuationFromAFileAndFindsAPatient(@TempDir Path folder)
      throws IOException {
    given("north-carolina");
    Path file =
        Files.writeString(
            folder.resolve("ward.csv"), "tag,bed\nT1,icu-available\nT2,med-surg-available\n");
    open("dispatch-north-carolina", "placement");
    browser.click("Plan an evacuation");
    browser.type("List of patients", file.toString());
    browser.click("Propose");
    browser.seesIn("Evacuations", "2 patients over 1 hospital");
    browser.click("Review");
    browser.sees("dialog", "T2", "Sample Inland Hospital");
    browser.click("Confirm and send offers");
    browser.seesIn("Looking for a bed", "Tag T1", "Offered to Sample Inland Hospital");
    browser.click("Find a patient");
    browser.type("Tag", "T2" + Keys.ENTER);
    browser.sees("dialog", "At Sample Coast Hospital");
  }
}
