package headroom.server.movement.runs;

import static headroom.server.movement.runs.RunFixture.arrival;
import static headroom.server.movement.runs.RunFixture.assignment;
import static headroom.server.movement.runs.RunFixture.declare;
import static headroom.server.movement.runs.RunFixture.destination;
import static headroom.server.movement.runs.RunFixture.near;
import static headroom.server.movement.runs.RunFixture.otherCrew;
import static headroom.server.movement.runs.RunFixture.parameters;
import static headroom.server.movement.runs.RunFixture.place;
import static headroom.server.movement.runs.RunFixture.scene;
import static headroom.server.movement.runs.RunFixture.stage;
import static headroom.server.movement.runs.RunFixture.step;
import static headroom.server.movement.runs.RunFixture.texts;
import static headroom.server.movement.runs.RunFixture.together;
import static headroom.server.movement.runs.RunFixture.with;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.Parts;
import headroom.profiles.run.TaskDetails;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import headroom.terminology.Need;
import headroom.terminology.Systems;
import headroom.terminology.TaskCode;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.hl7.fhir.r4.model.Age;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Asking for a destination. */
class DestinationTest {
  private static final String PLAN = "rhode-island";

  private final TestServer server = TestServer.shared();
  private Client crew;

  @BeforeEach
  void start() {
    server.reset(TestServer.START, PLAN);
    crew = server.as("ems-" + PLAN);
  }

  @Test
  void aPostedRunHasItsAssignmentAtOnce() {
    String id = crew.post("Encounter", near(PLAN, "kent")).expect(201).id();

    List<Task> tasks = crew.search(Task.class, "encounter=Encounter/" + id);
    assertThat(tasks).hasSize(1);
    Task task = tasks.get(0);
    assertThat(TaskCode.DESTINATION_ASSIGNMENT.isIn(task.getCode())).isTrue();
    assertThat(task.getStatus()).isEqualTo(TaskStatus.REQUESTED);
    assertThat(destination(task)).isEqualTo("kent");
    assertThat(task.getReasonCode().getCoding())
        .extracting(Coding::getCode)
        .containsExactly("closest", "4220001");
    assertThat(task.getDescription()).isNotBlank();
    assertThat(texts(task, "distance")).containsExactly("0");
    assertThat(texts(task, "travel-time-estimated")).containsExactly("true");
    assertThat(texts(task, "alternative")).hasSizeGreaterThan(2).doesNotContain("kent");
  }

  @Test
  void aRoadTimeReplacesTheEstimate() {
    Encounter run = with(near(PLAN, "westerly"), "trauma-score", new IntegerType(10));
    Parts.of(run.addExtension().setUrl(Canonical.structure("road-time")))
        .add("facility", place("rhode-island-hospital"))
        .number("minutes", 30);

    Task task = assignment(crew, run);

    assertThat(destination(task)).isEqualTo("rhode-island-hospital");
    assertThat(texts(task, "travel-time")).containsExactly("30");
    assertThat(texts(task, "travel-time-estimated")).containsExactly("false");
  }

  @Test
  void aBirthDateOrASizeTellsAChild() {
    Encounter born =
        near(PLAN, "kent")
            .addReasonCode(Need.MAJOR_TRAUMA.concept())
            .setSubject(new Reference("#child"));
    born.addContained(
        new org.hl7.fhir.r4.model.Patient()
            .setBirthDateElement(new DateType("2021-03"))
            .setId("child"));
    Encounter light =
        with(
            near(PLAN, "kent").addReasonCode(Need.MAJOR_TRAUMA.concept()),
            "weight",
            new Quantity(60).setCode("[lb_av]"));

    assertThat(destination(assignment(crew, born))).isEqualTo("hasbro");
    assertThat(destination(assignment(crew, light))).isEqualTo("hasbro");
  }

  @Test
  void theOnlyContainedLocationIsTheSceneInJsonOrXml() {
    String xml =
        FhirContext.forR4Cached()
            .newXmlParser()
            .encodeResourceToString(near(PLAN, "newport").setLocation(null));

    Encounter stored =
        crew.send("POST", "Encounter", "application/fhir+xml", xml)
            .expect(201)
            .resource(Encounter.class);

    assertThat(stored.getLocation())
        .extracting(entry -> entry.getLocation().getReference())
        .containsExactly("#scene", "Location/newport");
  }

  @Test
  void aResentNumberGetsTheSameRunAtOnceAndLongAfter() {
    Encounter run = near(PLAN, "kent");
    List<Reply> replies = together(16, i -> crew.post("Encounter", run));
    assertThat(replies).filteredOn(reply -> reply.status() == 201).hasSize(1);
    assertThat(replies.stream().map(Reply::id).distinct()).hasSize(1);

    Task first = assignment(crew, run);
    step(crew, first, "cancel").ok();
    server.advanceClock("2027-01-13T20:00:00Z");

    assertThat(assignment(crew, run).getIdPart()).isEqualTo(first.getIdPart());
    assertThat(assignment(server.as("dispatch-" + PLAN), run).getIdPart())
        .isEqualTo(first.getIdPart());
    assertThat(crew.search(Encounter.class, "")).hasSize(1);
  }

  @Test
  void aResendWithOtherFactsIsToldThatTheFirstStand() {
    Encounter run = near(PLAN, "kent");
    crew.post("Encounter", run).expect(201);

    assertThat(
            crew.post("Encounter", run.setPriority(Acuity.CRITICAL.concept()))
                .expect(200)
                .header("Warning"))
        .contains("other facts");
  }

  @Test
  void neitherAnotherCrewNorAnotherPatientOfTheIncidentIsAResend() {
    var incident = new Identifier().setSystem("https://ems.example/incident").setValue("7");
    Encounter run = near(PLAN, "kent").addIdentifier(incident);
    String first = crew.post("Encounter", run).id();
    Client other = otherCrew(server, PLAN);

    assertThat(other.post("Encounter", run).expect(201).id()).isNotEqualTo(first);
    other.get("Encounter/" + first).expect(403);
    crew.post("Encounter", near(PLAN, "kent").addIdentifier(incident)).expect(201);
  }

  @Test
  void dispatchOpensARunForACrew() {
    Task task =
        assignment(
            server.as("dispatch-" + PLAN),
            with(near(PLAN, "kent"), "crew", new StringType("ems-" + PLAN)));

    assertThat(stage(step(crew, task, "accept").ok().resource(Task.class))).isEqualTo("accepted");
    step(otherCrew(server, PLAN), task, "depart").expect(403);
  }

  @Test
  void aRunMayAlsoComeByPutOrInATransaction() {
    Encounter named = near(PLAN, "kent");
    named.setId("run-1");
    crew.put("Encounter/run-1", named).expect(201);
    crew.put("Encounter/run-1", named).expect(200);
    var transaction = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (String ed : List.of("newport", "westerly")) {
      transaction
          .addEntry()
          .setFullUrl("urn:uuid:" + UUID.randomUUID())
          .setResource(near(PLAN, ed))
          .getRequest()
          .setMethod(Bundle.HTTPVerb.POST)
          .setUrl("Encounter");
    }

    crew.post("", transaction).ok();

    assertThat(crew.search(Task.class, "code=destination-assignment"))
        .extracting(RunFixture::destination)
        .containsExactlyInAnyOrder("kent", "newport", "westerly");
  }

  @Test
  void aRunMayGiveFactsAndFacilitiesInOtherForms() {
    Location newport = crew.read(Location.class, "newport");
    Encounter run =
        with(near(PLAN, "kent").setIdentifier(null), "age", new Age().setValue(30).setCode("a"))
            .setPriority(TaskDetails.concept(null, "stable"))
            .addReasonCode(TaskDetails.concept("http://snomed.info/sct", "29857009"));
    run.getHospitalization()
        .setDestination(new Reference().setIdentifier(newport.getIdentifierFirstRep()));

    Reply reply = crew.post("Encounter/$request-destination", parameters("run", run)).ok();

    Task task = reply.resource(Task.class);
    assertThat(destination(task)).isEqualTo("newport");
    assertThat(reply.headers().allValues("Warning"))
        .anyMatch(text -> text.contains("reasonCode[0]"))
        .anyMatch(text -> text.contains("no identifier"));
    String path = task.getEncounter().getReference();
    crew.put(path, run.setStatus(EncounterStatus.ARRIVED).setId(path)).ok();
  }

  @Test
  void adviceRecordsNothing() {
    declare(server, PLAN, "kent", "diverting", "authorized-by", "CEO");

    Parameters stable =
        crew.post("Encounter/$advise", parameters("facility", "kent", "run", near(PLAN, "kent")))
            .ok()
            .resource(Parameters.class);
    Parameters shock =
        crew.post(
                "Encounter/$advise",
                parameters(
                    "facility", "kent", "run", new Encounter().addReasonCode(Need.SHOCK.concept())))
            .ok()
            .resource(Parameters.class);

    assertThat(stable.getParameter("advice").getPart().get(1).getValue().primitiveValue())
        .isEqualTo("divert");
    assertThat(destination((Task) stable.getParameter("assignment").getResource()))
        .isNotNull()
        .isNotEqualTo("kent");
    assertThat(shock.getParameter("advice").getPart().get(1).getValue().primitiveValue())
        .isEqualTo("accept");
    assertThat(server.as("admin").search(Encounter.class, "")).isEmpty();
  }

  @Test
  void badInputNamesItsFieldAndStoresNothing() {
    Map<String, Encounter> bad =
        Map.of(
            "Encounter.contained.position: give the scene a latitude", scene(91, 0),
            "Encounter.contained.position: give the scene as",
                arrival("kent").setStatus(EncounterStatus.INPROGRESS),
            "Encounter.class",
                near(PLAN, "kent").setClass_(new Coding(Systems.ACT_CODE, "IMP", null)),
            "Encounter.status", near(PLAN, "kent").setStatus(EncounterStatus.CANCELLED),
            "Encounter.priority",
                near(PLAN, "kent").setPriority(TaskDetails.concept(Acuity.SYSTEM, "critcal")),
            "Encounter.reasonCode[0]",
                near(PLAN, "kent").addReasonCode(TaskDetails.concept(Need.SYSTEM, "strok")),
            "Encounter.extension('age')", with(near(PLAN, "kent"), "age", new IntegerType(-1)),
            "Encounter.extension('prefers')", with(near(PLAN, "kent"), "prefers", place("nowhere")),
            "Encounter.extension: 'truama-score'",
                with(near(PLAN, "kent"), "truama-score", new IntegerType(9)),
            "Encounter.extension('plan')",
                with(near(PLAN, "kent"), "plan", new CodeType("atlantis")));

    bad.forEach(
        (field, run) ->
            assertThat(crew.post("Encounter", run).expect(422).problem()).startsWith(field));
    server.as("ehr-kent").post("Encounter", near(PLAN, "kent")).expect(403);
    assertThat(server.as("admin").search(Encounter.class, "")).isEmpty();
  }
}
