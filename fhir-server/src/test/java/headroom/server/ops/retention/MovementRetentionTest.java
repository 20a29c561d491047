package headroom.server.ops.retention;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.movement.incidents.IncidentFixture;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import headroom.subscriptions.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class MovementRetentionTest {
  private static final Duration KEPT = Duration.ofDays(30);

  private final TestServer server = TestServer.shared();
  private final Client admin = server.as("admin");

  private void pruneRunsAndMissions(Instant cutoff) {
    server
        .bean(Pruner.class)
        .prune(new RetentionSettings(null, KEPT, KEPT, null, null, null), cutoff.plus(KEPT));
  }

  /** The types of the resources of which any version still holds the text. */
  private List<String> mentions(String text) {
    return server
        .bean(JdbcClient.class)
        .sql("select distinct res_type from hfj_res_ver where strpos(res_text_vc, ?) > 0")
        .param(text)
        .query(String.class)
        .list();
  }

  private static String runId(Task assignment) {
    return assignment.getEncounter().getReferenceElement().getIdPart();
  }

  @Test
  void aFinishedRunGoesWithAllButItsAuditTrailAndAnOpenOneStays() {
    server.reset(TestServer.START, "rhode-island");
    Client crew = server.as("ems-rhode-island");
    Encounter sent = RunFixture.near("rhode-island", "kent");
    Task done = RunFixture.assignment(crew, sent);
    RunFixture.step(crew, done, "decline", "reason", "Bridge closed").ok();
    RunFixture.step(crew, done, "arrive").ok();
    RunFixture.step(crew, done, "transfer-care").ok();
    Task open = RunFixture.assignment(crew, RunFixture.near("rhode-island", "kent"));
    assertThat(mentions(runId(done))).contains("Task", "Communication", "AuditEvent");

    pruneRunsAndMissions(Instant.now());

    crew.get("Encounter/" + runId(done)).expect(404);
    assertThat(mentions(runId(done))).containsExactly("AuditEvent");
    assertThat(mentions(sent.getIdentifierFirstRep().getValue())).isEmpty();
    assertThat(
            server
                .bean(JdbcClient.class)
                .sql("select resource from sent_identifier")
                .query(String.class)
                .list())
        .containsExactly(runId(open));
    admin.get("AuditEvent?_include=AuditEvent:entity").ok();
    RunFixture.step(crew, open, "arrive").ok();
  }

  @Test
  void anIncidentGoesWithItsCasualtiesOnceItHasEnded() {
    server.reset(TestServer.START, "san-francisco");
    Client commander = server.as("ems-san-francisco");
    String incident =
        commander.post("Task", IncidentFixture.incident("Pier fire", 37.77, -122.42, false)).id();
    String sent =
        "Task/"
            + commander
                .post("Task", IncidentFixture.casualty(incident, "TAG-77", "red", null))
                .id();
    commander.post("Task", IncidentFixture.casualty(incident, "TAG-78", "black", null)).ok();
    commander
        .post(
            sent + "/$send",
            RunFixture.parameters(
                "facility",
                commander
                    .get(sent + "/$suggest")
                    .json()
                    .at("/parameter/0/part/0/valueCode")
                    .asText()))
        .ok();
    commander.post(sent + "/$receive", new Parameters()).ok();
    pruneRunsAndMissions(Instant.now());
    commander.get(sent).expect(200);

    commander.patch("Task/" + incident, RunFixture.status("completed")).ok();
    pruneRunsAndMissions(Instant.now());
    commander.get("Task/" + incident).expect(404);
    assertThat(mentions("TAG-7")).isEmpty();
  }

  @Test
  void aRunStaysWhileATaskAboutItIsOpenOrRecent() {
    server.reset(TestServer.START, "rhode-island");
    Client crew = server.as("ems-rhode-island");
    Task assignment = RunFixture.assignment(crew, RunFixture.near("rhode-island", "kent"));
    RunFixture.step(crew, assignment, "cancel").ok();
    String run = "Encounter/" + runId(assignment);
    Store store = server.bean(Store.class);
    Task review =
        store.create(new Task().setStatus(Task.TaskStatus.REQUESTED).setFocus(new Reference(run)));

    pruneRunsAndMissions(Instant.now());
    admin.get(run).expect(200);

    Instant beforeReview = Instant.now().minusMillis(1);
    store.put(review.setStatus(Task.TaskStatus.COMPLETED));
    pruneRunsAndMissions(beforeReview);
    admin.get(run).expect(200);
    admin.get("Task/" + assignment.getIdPart()).expect(200);

    pruneRunsAndMissions(Instant.now());
    admin.get(run).expect(404);
    admin.get("Task/" + review.getIdPart()).expect(404);
  }

  @Test
  void anEvacueesRecordsStayUntilTheyAreNoLongerAwaitedHome() {
    server.reset(TestServer.START, "north-carolina");
    Client coordinator = server.as("dispatch-north-carolina");
    String plan = "PlanDefinition/north-carolina/$";
    Task evacuation =
        coordinator
            .send(
                "POST",
                plan + "plan-evacuation?from=nc-coast",
                "text/csv",
                "tag,bed\nT1,icu-available\n")
            .ok()
            .resource(Task.class);
    MoveFixture.step(coordinator, evacuation, "confirm-evacuation").ok();
    Task offer = coordinator.search(Task.class, "code=bed-offer").get(0);
    MoveFixture.step(coordinator, offer, "accept", "clinician", new StringType("On call")).ok();
    MoveFixture.step(coordinator, offer, "arrive").ok();

    pruneRunsAndMissions(Instant.now());
    coordinator.get(plan + "locate?tag=T1").expect(200);
    coordinator.post(plan + "release-tag", RunFixture.parameters("tag", new StringType("T1"))).ok();
    pruneRunsAndMissions(Instant.now());

    assertThat(admin.search(Task.class, "")).isEmpty();
  }

  @Test
  void anEndedMissionGoesWithItsRequestAndItsUnitWorksOn() {
    server.reset(TestServer.START, "north-carolina");
    Client coordinator = server.as("dispatch-north-carolina");
    MoveFixture.register(coordinator, MoveFixture.unit("one", "specialty", true, 5));
    Task done = MoveFixture.mission(coordinator, MoveFixture.request("nc-coast", "nc-inland", 600));
    MoveFixture.step(coordinator, done, "dispatch").ok();
    MoveFixture.step(coordinator, done, "complete").ok();
    Task open = MoveFixture.mission(coordinator, MoveFixture.request("nc-coast", "nc-inland", 600));

    pruneRunsAndMissions(Instant.now());

    assertThat(admin.search(Task.class, "code=transport-request,transport-mission"))
        .extracting(Task::getIdPart)
        .containsExactlyInAnyOrder(open.getIdPart(), open.getIdPart() + "-request");
    assertThat(mentions(done.getIdPart())).doesNotContain("Task", "Communication");
    MoveFixture.step(coordinator, open, "dispatch").ok();
  }
}
