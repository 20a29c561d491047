package headroom.server.movement.runs;

import static headroom.server.movement.runs.RunFixture.arrival;
import static headroom.server.movement.runs.RunFixture.assignment;
import static headroom.server.movement.runs.RunFixture.declare;
import static headroom.server.movement.runs.RunFixture.destination;
import static headroom.server.movement.runs.RunFixture.near;
import static headroom.server.movement.runs.RunFixture.place;
import static headroom.server.movement.runs.RunFixture.stage;
import static headroom.server.movement.runs.RunFixture.status;
import static headroom.server.movement.runs.RunFixture.step;
import static headroom.server.movement.runs.RunFixture.texts;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.FhirTimes;
import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.time.Instant;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A run from its assignment to its end, by operations and by updates. */
class RunLifeTest {
  private static final String PLAN = "rhode-island";

  private final TestServer server = TestServer.shared();
  private Client crew;
  private Client kent;
  private Encounter sent;
  private Task task;
  private String run;
  private String path;

  @BeforeEach
  void assignToKent() {
    server.reset(TestServer.START, PLAN);
    crew = server.as("ems-" + PLAN);
    kent = server.as("ehr-kent");
    sent = near(PLAN, "kent");
    task = assignment(crew, sent);
    run = task.getEncounter().getReference();
    path = "Task/" + task.getIdPart();
  }

  @Test
  void aStepNeedsNoBody() {
    crew.send("POST", run + "/$accept", "application/fhir+json", "").expect(200);
  }

  @Test
  void aRepeatedUpdateSucceedsUnlessTheDestinationHasChanged() {
    task.setStatus(TaskStatus.ACCEPTED);
    crew.put(path, task).expect(200);
    crew.put(path, task).expect(200);

    Declare.post(server, Declare.status(PLAN, "kent", "internal-disaster")).ok();

    String now = crew.read(Task.class, task.getIdPart()).getLocation().getDisplay();
    assertThat(crew.put(path, task).expect(409).problem()).contains(now).doesNotContain("Kent");
  }

  @Test
  void aResendThatSaysSomethingElseIsToldWhatStands() {
    Encounter moved = near(PLAN, "westerly").setIdentifier(sent.getIdentifier());
    assertThat(crew.post("Encounter", moved).expect(200).header("Warning")).contains("scene");

    step(crew, task, "arrive").ok();
    Encounter elsewhere = RunFixture.arrival("newport").setIdentifier(sent.getIdentifier());
    assertThat(crew.post("Encounter", elsewhere).expect(200).header("Warning"))
        .contains("Location/kent");
  }

  @Test
  void aHospitalOutsideThePlanOrAFarSceneCostsNoDestination() {
    Beds.register(server, "boston");
    Encounter discharged =
        RunFixture.with(near(PLAN, "kent"), "discharged-from", RunFixture.place("boston"));
    assertThat(crew.post("Encounter", discharged).expect(201).header("Warning")).contains("boston");
    assertThat(crew.post("Encounter", RunFixture.scene(41.7, 71.4)).expect(201).header("Warning"))
        .contains("longitude");
    var asked = new Parameters();
    asked.addParameter().setName("run").setResource(RunFixture.scene(41.7, 71.4));
    assertThat(crew.post("Encounter/$advise", asked).expect(200).body()).contains("longitude");
  }

  @Test
  void operationsTakeItToTheTransferOfCareAndRecordTheOffload() {
    step(crew, task, "accept").ok();
    step(crew, task, "depart").ok();
    assertThat(inbound("kent")).hasSize(1);
    assertThat(step(kent, task, "acknowledge").ok().body()).contains("acknowledged");
    step(kent, task, "arrive").ok();
    assertThat(inbound("kent")).isEmpty();
    assertThat(kent.search(Encounter.class, "status=arrived&location=Location/kent")).hasSize(1);
    server.advanceClock("2027-01-12T18:40:00Z");

    Task done =
        step(kent, task, "transfer-care", "at", new DateTimeType("2027-01-12T13:22:30-05:00"))
            .ok()
            .resource(Task.class);

    assertThat(stage(done)).isEqualTo("transferred");
    assertThat(texts(done, "offload-time")).containsExactly("22.5");
    assertThat(encounter().getStatus()).isEqualTo(EncounterStatus.FINISHED);
    assertThat(step(crew, task, "arrive").expect(409).problem()).contains("Legal steps: none");
  }

  @Test
  void updatesTakeTheSameSteps() {
    Task read = crew.read(Task.class, task.getIdPart());
    step(kent, task, "acknowledge").ok();

    assertThat(stage(crew.put(path, read.setStatus(TaskStatus.ACCEPTED)).ok().resource(Task.class)))
        .isEqualTo("accepted");
    assertThat(stage(crew.patch(path, status("in-progress")).ok().resource(Task.class)))
        .isEqualTo("en-route");
    crew.put(run, encounter().setStatus(EncounterStatus.ARRIVED)).ok();
    server.advanceClock("2027-01-12T18:10:00Z");
    // The client's own copy, which has none of what the server added.
    crew.put(run, sent.setStatus(EncounterStatus.FINISHED).setId(run)).ok();

    assertThat(texts(crew.read(Task.class, task.getIdPart()), "offload-time"))
        .containsExactly("10");
  }

  @Test
  void anIllegalStepListsTheLegalOnes() {
    for (Reply reply :
        List.of(
            step(crew, task, "transfer-care"),
            crew.patch(run, status("finished")),
            crew.patch(path, status("draft")),
            crew.patch(run, status("planned")))) {
      assertThat(reply.expect(409).problem()).contains("Legal steps: accept, depart, decline");
    }
  }

  @Test
  void noRouteChangesTheAssignmentItself() {
    Client admin = server.as("admin");
    Task stored = admin.read(Task.class, task.getIdPart());
    Task moved = stored.copy().setLocation(place("newport"));
    var transaction = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    transaction
        .addEntry()
        .setResource(moved)
        .getRequest()
        .setMethod(Bundle.HTTPVerb.PUT)
        .setUrl(path);

    admin.put(path, moved).expect(422);
    admin.put(path, moved.copy().setStatus(TaskStatus.ACCEPTED)).expect(422);
    admin.put("Task?encounter=" + run, moved).expect(422);
    admin.post("", transaction).expect(422);
    admin.put(path, stored.copy().setOwner(new Reference().setDisplay("Someone"))).expect(422);
    admin.patch(path, "[{\"op\":\"remove\",\"path\":\"/output/0\"}]").expect(422);
    admin
        .patch(
            run,
            "[{\"op\":\"replace\",\"path\":\"/location/1/location/reference\",\"value\":\"Location/newport\"}]")
        .expect(422);
    admin.put(run, encounter().addIdentifier(new Identifier().setValue("2"))).expect(422);
    admin.post("Task", moved).expect(403);
    admin.delete(path).expect(405);

    assertThat(admin.read(Task.class, task.getIdPart()).getMeta().getVersionId()).isEqualTo("1");
  }

  @Test
  void aDeclineNeedsAReasonAndGetsAnotherOffer() {
    assertThat(crew.patch(path, status("rejected")).expect(422).problem())
        .startsWith("Task.statusReason");

    Task next =
        crew.put(
                path,
                task.copy()
                    .setStatus(TaskStatus.REJECTED)
                    .setStatusReason(new CodeableConcept().setText("Bridge is out")))
            .ok()
            .resource(Task.class);

    assertThat(next.getStatus()).isEqualTo(TaskStatus.REQUESTED);
    assertThat(destination(next)).isEqualTo(texts(task, "alternative").get(0));
    assertThat(texts(next, "decline")).containsExactly("kent");
    assertThat(Client.json(next)).contains("Bridge is out");
  }

  @Test
  void anOverrideMovesTheRunOutOfOneEdsSightAndIntoAnothers() {
    Client dispatch = server.as("dispatch-" + PLAN);
    kent.get(path + "/_history/1").ok();
    server.as("ehr-newport").get(run).expect(403);
    step(crew, task, "override", "destination", "newport", "reason", "Mine").expect(403);
    step(dispatch, task, "override", "destination", "newport").expect(400);

    step(dispatch, task, "override", "destination", "newport", "reason", "Family is there").ok();

    assertThat(server.as("admin").get("AuditEvent?subtype=overrode").body())
        .contains("Family is there");
    assertThat(inbound("newport")).hasSize(1);
    for (String hidden :
        List.of(run, path, run + "/_history", run + "/_history/1", path + "/_history/1")) {
      kent.get(hidden).expect(403);
    }
    assertThat(kent.search(Encounter.class, "")).isEmpty();
    assertThat(kent.get("Communication?recipient=Organization/kent").body())
        .contains("no longer coming")
        .doesNotContain("Newport");
    for (String outsider : List.of("exchange", "health-department", "medical-control-" + PLAN)) {
      server.as(outsider).get(path).expect(403);
    }
  }

  @Test
  void aClosingDestinationIsReplacedAndTheCrewTold() {
    step(crew, task, "depart").ok();

    declare(server, PLAN, "kent", "internal-disaster");

    Task next = crew.read(Task.class, task.getIdPart());
    assertThat(destination(next)).isNotNull().isNotEqualTo("kent");
    assertThat(next.getStatus()).isEqualTo(TaskStatus.INPROGRESS);
    assertThat(crew.get("Communication").body())
        .contains("Go to " + next.getLocation().getDisplay());
  }

  @Test
  void anArrivalIsRecordedWhereverItHappens() {
    declare(server, PLAN, "newport", "internal-disaster");
    Encounter elsewhere = encounter().setStatus(EncounterStatus.ARRIVED);
    elsewhere
        .getLocation()
        .get(1)
        .setLocation(place("newport"))
        .setPeriod(FhirTimes.period(Instant.parse(TestServer.START).plusSeconds(20), null));

    assertThat(crew.put(run, elsewhere).ok().header("Warning")).contains("closed");

    assertThat(texts(server.as("ehr-newport").read(Task.class, task.getIdPart()), "reached"))
        .containsExactly("newport");
    kent.get(run).expect(403);
  }

  @Test
  void anEdRecordsArrivalsAtItsOwnDoorOnly() {
    String id = kent.post("Encounter", arrival("kent")).expect(201).id();
    kent.post("Encounter", arrival("newport")).expect(403);

    assertThat(
            kent.post("Encounter/" + id + "/$transfer-care", new Parameters())
                .ok()
                .resource(Encounter.class)
                .getStatus())
        .isEqualTo(EncounterStatus.FINISHED);
    // Under the crew's number, it is the crew's run that has arrived.
    assertThat(
            "Encounter/"
                + kent.post("Encounter", arrival("kent").setIdentifier(sent.getIdentifier()))
                    .expect(200)
                    .id())
        .isEqualTo(run);
    assertThat(encounter().getStatus()).isEqualTo(EncounterStatus.ARRIVED);
  }

  @Test
  void aRunThatLapsedCanStillArrive() {
    server.advanceClock("2027-01-13T07:00:00Z");
    assertThat(encounter().getStatus()).isEqualTo(EncounterStatus.UNKNOWN);
    assertThat(step(crew, task, "depart").expect(409).problem()).contains("Legal steps: arrive.");

    Task arrived = step(crew, task, "arrive").ok().resource(Task.class);

    assertThat(encounter().getStatus()).isEqualTo(EncounterStatus.ARRIVED);
    assertThat(stage(arrived)).isEqualTo("arrived");
  }

  @Test
  void aRunEnteredInErrorIsCancelled() {
    crew.patch(run, status("entered-in-error")).ok();

    assertThat(encounter().getStatus()).isEqualTo(EncounterStatus.ENTEREDINERROR);
    assertThat(crew.read(Task.class, task.getIdPart()).getStatus()).isEqualTo(TaskStatus.CANCELLED);
  }

  private Encounter encounter() {
    return crew.get(run).ok().resource(Encounter.class);
  }

  private List<Task> inbound(String ed) {
    return server
        .as("ehr-" + ed)
        .search(
            Task.class,
            "code=destination-assignment&location=Location/"
                + ed
                + "&status=requested,accepted,in-progress,on-hold");
  }
}
