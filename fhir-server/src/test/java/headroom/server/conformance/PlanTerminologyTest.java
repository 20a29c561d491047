package headroom.server.conformance;

import static headroom.server.conformance.TerminologyOperationsTest.codes;
import static headroom.server.conformance.TerminologyOperationsTest.matches;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.diversion.plans.PlanLoader;
import headroom.terminology.Canonical;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.Test;

class PlanTerminologyTest {
  private final TestServer server = TestServer.shared();
  private final Client client = server.as("exchange");

  @Test
  void aPlansStatusesTranslateToTheCommonOnes() {
    server.reset(TestServer.START, "central-ohio");
    String translate =
        "ConceptMap/$translate?system=" + Canonical.codeSystem("central-ohio-status") + "&code=";

    assertThat(matches(client.get(translate + "divert").resource(Parameters.class)))
        .containsExactly("diverting equivalent");
    assertThat(matches(client.get(translate + "high").resource(Parameters.class)))
        .containsExactly("advisory wider");
    assertThat(codes(client.get("ValueSet/central-ohio-mode/$expand")))
        .containsExactlyInAnyOrder("transport-plan", "mass-casualty");
    client.get("CodeSystem/rhode-island-status").expect(404);
  }

  @Test
  void theDirectivesOfAssignmentsAreDefined() {
    server.reset(TestServer.START, "johnson-county");
    assertThat(codes(client.get("ValueSet/johnson-county-directive/$expand")))
        .containsExactlyInAnyOrder(
            "clear-without-report",
            "alternative-vehicle",
            "treat-without-transport",
            "triage-low-priority");
  }

  @Test
  void followsANewVersionOfThePlan() {
    server.reset(TestServer.START, "san-francisco");
    assertThat(codes(client.get("ValueSet/san-francisco-status/$expand")))
        .contains("trauma-override");

    String text = Plans.shipped("san-francisco").text().replace("trauma-override", "trauma-only");
    server.bean(PlanLoader.class).load(Plans.parse("next.yaml", text), "admin");

    assertThat(codes(client.get("ValueSet/san-francisco-status/$expand")))
        .contains("trauma-only")
        .doesNotContain("trauma-override");
  }

  @Test
  void isValidForEveryShippedPlan() {
    server.reset(TestServer.START, Plans.shippedNames().toArray(String[]::new));

    assertThat(
            Plans.shippedNames().stream()
                .flatMap(name -> PlanTerminology.of(Plans.shipped(name)).stream()))
        .isNotEmpty()
        .allSatisfy(definition -> assertThat(FullValidator.faults(definition)).isEmpty());
  }
}
