package headroom.server.diversion.plans;

import static headroom.server.Declare.diverting;
import static headroom.server.Declare.post;
import static headroom.server.Declare.shown;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.PlanDefinition;
import org.junit.jupiter.api.Test;

class PlanVersionsTest {
  private static final String SHIPPED = Plans.shipped("rhode-island").text();

  private final TestServer server = TestServer.shared().reset(TestServer.START, "rhode-island");
  private final Client admin = server.as("admin");

  private Reply load(String yaml) {
    return admin.send("POST", "PlanDefinition/$load", "application/yaml", yaml);
  }

  @Test
  void aNewVersionKeepsTheRunningState() {
    post(server, diverting("kent")).expect(201);
    String renamed = SHIPPED.replaceFirst("(?m)^title:.*$", "title: Second edition");

    assertThat(load(renamed).expect(200).resource(PlanDefinition.class).getVersion())
        .isEqualTo("2");
    assertThat(load(renamed).expect(200).resource(PlanDefinition.class).getVersion())
        .isEqualTo("2");

    assertThat(shown(server, "kent")).isEqualTo("diverting/diverting");
    post(server, diverting("newport")).expect(201);
    assertThat(admin.search(Flag.class, "status=active&code=all-accepting-south")).hasSize(1);
    assertThat(admin.get("PlanDefinition/rhode-island/_history").entries(PlanDefinition.class))
        .extracting(PlanDefinition::getVersion)
        .containsExactly("2", "1");
    assertThat(
            admin
                .get("PlanDefinition/rhode-island/$source?version=1")
                .ok()
                .resource(Parameters.class)
                .getParameterValue("source")
                .primitiveValue()
                .strip())
        .isEqualTo(SHIPPED.strip());
  }

  @Test
  void loadingShowsWhatTheAuditFinds() {
    assertThat(
            load(SHIPPED.replace("go-to: rhode-island-hospital", "go-to: kent"))
                .expect(200)
                .header("Warning"))
        .contains("UNSAFE: An adult with major trauma can be sent to Kent Hospital");
  }

  @Test
  void aRestartDoesNotUndoAnAdminsVersion() {
    load(SHIPPED.replaceFirst("(?m)^title:.*$", "title: Second edition")).expect(200);

    assertThat(server.bean(PlanLoader.class).load(Plans.shipped("rhode-island"), null).getTitle())
        .isEqualTo("Second edition");
  }

  @Test
  void aVersionThatWouldStrandAStatusIsRefused() {
    post(server, diverting("kent")).expect(201);

    assertThat(
            load(SHIPPED
                    .replace("diverting", "bypass")
                    .replace("effective: bypass", "effective: diverting"))
                .expect(422)
                .problem())
        .containsIgnoringCase("kent");
    assertThat(admin.read(PlanDefinition.class, "rhode-island").getVersion()).isEqualTo("1");
  }

  @Test
  void mistakesAreToldByLineAndAFacilityHasOnePlan() {
    assertThat(load(SHIPPED + "\nmodez: {}\n").expect(422).problem())
        .containsPattern("plan:\\d+: .*modez");
    assertThat(
            load(SHIPPED.replaceFirst("(?m)^(id|plan): rhode-island", "$1: copy"))
                .expect(422)
                .problem())
        .contains("is in the plan rhode-island");
    assertThat(admin.search(PlanDefinition.class, "")).hasSize(1);
    server
        .as("dispatch-rhode-island")
        .send("POST", "PlanDefinition/$load", "application/yaml", SHIPPED)
        .expect(403);
  }

  @Test
  void theClockMovesOnlyForward() {
    assertThat(
            admin
                .post(
                    "$advance-clock",
                    new Parameters().addParameter("to", new InstantType("2027-01-12T17:00:00Z")))
                .expect(422)
                .problem())
        .startsWith("to:");
    assertThat(admin.post("$advance-clock", new Parameters()).expect(400).problem())
        .startsWith("to:");
  }
}
