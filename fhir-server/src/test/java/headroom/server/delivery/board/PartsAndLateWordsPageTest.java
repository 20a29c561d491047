package headroom.server.delivery.board;

import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.capacity.intake.Beds;
import java.util.List;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.Test;

class PartsAndLateWordsPageTest extends BoardFixture {
  @Test
  void aHospitalSeesThatItsDeclarationCameTooLateAndThatItsBedsAreASum() {
    given("rhode-island");
    Client kent = server.as("ehr-kent");
    for (String unit : List.of("kent-a", "kent-b")) {
      Location ward = new Location().setName(unit).setPartOf(new Reference("Location/kent"));
      kent.put("Location/" + unit, ward.setId(unit)).ok();
    }
    kent.post("Observation", Beds.report("kent-a", Beds.NOON, "ed-available", 4)).ok();
    Declare.post(
            server,
            Declare.diverting("kent").setEffective(new DateTimeType("2027-01-12T17:48:00Z")))
        .ok();

    open("ehr-kent", "");
    browser.seesIn("Status", "Diverting did not take effect");
    browser.seesIn("Beds", "sum of 1 unit, 1 silent");
    Declare.post(server, Declare.diverting("kent")).ok();
    browser.sees(".standing", "Diverting");
    browser.seesNo(".card .callout.warn");

    open("dispatch-rhode-island", "region");
    browser.sees(row("kent"), "≥");
  }
}
