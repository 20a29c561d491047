package headroom.server.diversion.status;

import static headroom.server.Declare.diverting;
import static headroom.server.Declare.post;
import static headroom.server.Declare.shown;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.Together;
import headroom.subscriptions.handlers.HandlerResources;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

class SafetyNetTest {
  private static final List<String> NORTH =
      List.of("landmark", "memorial", "fatima", "roger-williams", "miriam");

  private final TestServer server = TestServer.shared().reset(TestServer.START, "rhode-island");
  private final Client reader = server.as("health-department");

  @Test
  void aThirdNorthernDiversionOpensTheGroupUntilTheNextRollCall() {
    post(server, diverting("landmark")).expect(201);
    post(server, diverting("miriam")).expect(201);
    assertThat(reader.search(Flag.class, "")).isEmpty();
    assertThat(reader.search(Location.class, "ed-status=diverting"))
        .extracting(Location::getIdPart)
        .containsExactlyInAnyOrder("landmark", "miriam");

    Reply third = post(server, diverting("fatima")).expect(201);

    assertThat(third.header("Warning")).contains("accepting");
    assertThat(reader.search(Location.class, "ed-status=diverting")).isEmpty();
    Flag flag =
        reader.search(Flag.class, "status=active&code=all-accepting-north&group=north").get(0);
    assertThat(flag.getPeriod().getEnd().toInstant()).isEqualTo("2027-01-12T21:00:00Z");
    assertThat(reader.search(Task.class, "code=situation-report&status=requested"))
        .extracting(task -> task.getFor().getReference())
        .containsExactlyInAnyOrder("Location/landmark", "Location/miriam", "Location/fatima");
    List<Observation> history =
        reader.search(Observation.class, "subject=Location/fatima&_sort=-date");
    assertThat(history)
        .extracting(one -> one.getValueCodeableConcept().getCodingFirstRep().getCode())
        .containsExactly("accepting", "diverting");
    assertThat(history.get(0).getExtensionByUrl(HandlerResources.CAUSE).getExtensionString("rule"))
        .contains("all-accepting-north");
    assertThat(post(server, diverting("memorial")).expect(422).problem())
        .contains("all-accepting-north");
    assertThat(reader.search(Observation.class, "subject=Location/memorial")).isEmpty();

    server.advanceClock("2027-01-12T20:59:59Z");
    assertThat(reader.search(Flag.class, "status=active")).hasSize(1);
    server.advanceClock("2027-01-12T22:00:00Z");
    Flag ended = reader.read(Flag.class, flag.getIdPart());
    assertThat(ended.getStatus()).isEqualTo(Flag.FlagStatus.INACTIVE);
    assertThat(ended.getPeriod().getEnd().toInstant()).isEqualTo("2027-01-12T21:00:00Z");
    assertThat(shown(server, "landmark")).isEqualTo("accepting/open");
  }

  @Test
  void twentySimultaneousDeclarationsGiveOneActivation() {
    NORTH.forEach(facility -> server.as("ehr-" + facility));
    List<Integer> statuses =
        Together.run(
            20, index -> post(server, diverting(NORTH.get(index % NORTH.size()))).status());

    assertThat(statuses).containsOnly(201, 422);
    assertThat(reader.search(Flag.class, "")).hasSize(1);
    assertThat(reader.search(Location.class, "ed-status=diverting")).isEmpty();
    assertThat(reader.search(Task.class, "code=situation-report")).hasSize(3);
  }

  @Test
  void aTransactionThatFailsLaterUndoesTheRuleToo() {
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (String facility : List.of("landmark", "miriam", "fatima", "nowhere")) {
      bundle
          .addEntry()
          .setResource(diverting(facility))
          .getRequest()
          .setMethod(Bundle.HTTPVerb.POST)
          .setUrl("Observation");
    }
    assertThat(server.as("admin").post("", bundle).expect(422).problem())
        .contains("Bundle.entry[3]", "Observation.subject");
    assertThat(reader.search(Flag.class, "")).isEmpty();
    assertThat(reader.search(Observation.class, "")).isEmpty();

    post(server, diverting("kent")).expect(201);
    assertThat(shown(server, "landmark")).isEqualTo("accepting/open");
    bundle.getEntry().remove(3);
    server.as("admin").post("", bundle).expect(200);
    assertThat(reader.search(Flag.class, "status=active")).hasSize(1);
  }

  @Test
  void aPreviewTellsWhatWouldTripAndStoresNothing() {
    post(server, diverting("kent")).expect(201);
    var asked = new Parameters();
    asked.addParameter().setName("declaration").setResource(diverting("newport"));

    Reply preview = server.as("ehr-newport").post("Observation/$preview", asked).expect(200);

    assertThat(preview.body()).contains("all-accepting-south");
    assertThat(shown(server, "kent")).isEqualTo("diverting/diverting");
    assertThat(reader.search(Flag.class, "")).isEmpty();
  }

  @Test
  void theSituationGivesTheReasonForEachStatus() {
    post(server, diverting("kent")).expect(201);
    post(server, diverting("newport")).expect(201);

    Parameters situation =
        reader.get("PlanDefinition/rhode-island/$situation").ok().resource(Parameters.class);

    assertThat(situation.getParameters("facility"))
        .hasSize(13)
        .allSatisfy(
            facility ->
                assertThat(facility.getPart()).anyMatch(part -> part.getName().equals("reason")));
    assertThat(situation.getParameters("mode")).hasSize(1);
    assertThat(situation.getParameters("threshold")).isNotEmpty();
    assertThat(reader.get("PlanDefinition/nowhere/$situation").expect(404).problem())
        .contains("rhode-island");
  }
}
