package headroom.server.diversion.duties;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.PlanCodes;
import headroom.profiles.facility.StatusExtension;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.language.Plans;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.diversion.plans.PlanLoader;
import headroom.terminology.EdStatus;
import java.util.List;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RelayTest {
  private final TestServer server = TestServer.shared();

  @BeforeEach
  void givenJanuaryWhenNewportHosts() {
    server.reset(TestServer.START, "rhode-island");
  }

  @Test
  void onlyTheMonthsHostAndDispatchMayRecordAnothersStatus() {
    assertThat(relay("ehr-miriam", "kent", "On call").status()).isEqualTo(403);
    assertThat(server.as("ehr-newport").post("Observation", diverting("kent", "On call")).status())
        .isEqualTo(403);
    assertThat(relay("ehr-newport", "kent", null).status())
        .as("the plan's rules still hold")
        .isEqualTo(422);

    String stored =
        relay("ehr-newport", "kent", "On call")
            .ok()
            .json()
            .at("/parameter/0/valueReference/reference")
            .asText();
    assertThat(
            server
                .as("exchange")
                .get(stored)
                .resource(Observation.class)
                .getPerformerFirstRep()
                .getDisplay())
        .isEqualTo("Newport Hospital");
    assertThat(
            StatusExtension.of(server.as("exchange").read(Location.class, "kent"))
                .orElseThrow()
                .effective())
        .isEqualTo(EdStatus.DIVERTING);
    assertThat(server.as("admin").search(AuditEvent.class, "subtype=declared&altid=ehr-newport"))
        .hasSize(1);
    relay("dispatch-rhode-island", "miriam", "On call").ok();
  }

  @Test
  void theRightGoesWithTheMonthAndWithThePlan() {
    server.reset("2027-02-01T05:30:00Z", "rhode-island");
    assertThat(relay("ehr-newport", "kent", "On call").status()).isEqualTo(403);
    relay("ehr-memorial", "kent", "On call").ok();

    server
        .bean(PlanLoader.class)
        .load(
            Plans.parse(
                "plan",
                Plans.shipped("rhode-island")
                    .text()
                    .replace("host-declares: true", "host-declares: false")),
            null);
    assertThat(relay("ehr-memorial", "miriam", "On call").status()).isEqualTo(403);
  }

  private Reply relay(String login, String facility, String authorizedBy) {
    var sent = new Parameters();
    sent.addParameter().setName("declaration").setResource(diverting(facility, authorizedBy));
    return server.as(login).post("Observation/$relay", sent);
  }

  private static Observation diverting(String facility, String authorizedBy) {
    return new StatusDeclaration(
            List.of(new Coding(PlanCodes.statuses("rhode-island"), "diverting", null)),
            null,
            null,
            authorizedBy,
            List.of(),
            null,
            null,
            null)
        .toObservation(facility);
  }
}
