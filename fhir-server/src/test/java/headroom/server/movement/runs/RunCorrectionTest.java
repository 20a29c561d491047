package headroom.server.movement.runs;

import static headroom.server.movement.runs.RunFixture.*;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.view.Tally;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterStatus;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The load in an answer, and the ways to put a run right that only the server has. */
class RunCorrectionTest {
  private static final String PLAN = "central-ohio";
  private final TestServer server = TestServer.shared();
  private Client crew;
  private Client doctors;

  @BeforeEach
  void rotate() {
    server.reset(TestServer.START, PLAN);
    crew = server.as("ems-" + PLAN);
    doctors = server.as("ehr-doctors");
    server
        .bean(PlanRunner.class)
        .run(PLAN, new Command.StartMode(Actor.of("dispatcher"), "transport-plan", "Test", false));
  }

  @Test
  void anAnswerGivesTheLoadAndWarnsOfABackedUpEd() {
    for (int i = 0; i < 3; i++) {
      crew.post("Encounter", arrival("grant")).ok();
    }
    server.advanceClock("2027-01-12T21:00:00Z");
    server
        .as("ehr-grant")
        .post("Observation", Beds.report("grant", "2027-01-12T20:30:00Z", "ed-available", 0))
        .ok();
    server
        .as("ehr-osu-east")
        .post("Observation", Beds.report("osu-east", "2027-01-12T16:00:00Z", "ed-available", 9))
        .ok();
    Encounter run = near(PLAN, "grant").setPriority(Acuity.CRITICAL.concept());
    assignment(crew, near(PLAN, "grant").setPriority(Acuity.CRITICAL.concept()));
    String warning =
        "Grant Medical Center is badly backed up: 3 ambulances waiting, the longest for 180 minutes, and 0 free ED beds.";

    Reply advice = crew.post("Encounter/$advise", parameters("run", run)).ok();
    Reply answer = crew.post("Encounter/$request-destination", run).ok();

    assertThat(List.of(advice, answer))
        .allSatisfy(reply -> assertThat(reply.header("Warning")).contains(warning));
    for (Task task :
        List.of(
            (Task) advice.resource(Parameters.class).getParameter("assignment").getResource(),
            answer.resource(Task.class))) {
      assertThat(
              Stream.of("inbound", "waiting", "longest-wait", "ed-beds", "warning")
                  .flatMap(name -> texts(task, name).stream()))
          .containsExactly("1", "3", "180", "0", warning);
      Extension stale =
          outputs(task, "alternative").stream()
              .filter(ed -> ((Reference) ed).getReference().endsWith("osu-east"))
              .findFirst()
              .orElseThrow()
              .getExtensionFirstRep();
      assertThat(stale.getExtensionString("waiting")).isEqualTo("0");
      assertThat(stale.getExtensionByUrl("ed-beds")).isNull();
    }
  }

  @Test
  void aCopyThatIsBehindOnlyInItsLoadStillTakesItsStep() {
    Task task = assignment(crew, near(PLAN, "doctors"));
    crew.post("Encounter", arrival("doctors")).ok();
    step(doctors, task, "acknowledge").ok();
    assertThat(
            stage(
                crew.put("Task/" + task.getIdPart(), task.setStatus(Task.TaskStatus.ACCEPTED))
                    .ok()
                    .resource(Task.class)))
        .isEqualTo("accepted");
  }

  @Test
  void anUpdateIsStoredAndTheEdThatLosesTheRunIsTold() {
    Task task = assignment(crew, near(PLAN, "doctors"));
    step(crew, task, "update-patient").expect(400);
    step(crew, task, "update-patient", "need", "stmi").expect(422);
    step(crew, task, "update-patient", "latitude", new DecimalType(40)).expect(400);
    Task same = step(crew, task, "update-patient", "age", 70).ok().resource(Task.class);
    assertThat(destination(same)).isEqualTo("doctors");
    assertThat(encounter(task).getExtensionString(Canonical.structure("age"))).isEqualTo("70");

    Task next =
        step(
                crew,
                task,
                "update-patient",
                "acuity",
                "critical",
                "need",
                "cardiac-arrest",
                "latitude",
                new DecimalType("39.9609"),
                "longitude",
                new DecimalType("-82.991"))
            .ok()
            .resource(Task.class);

    assertThat(destination(next)).isEqualTo("grant");
    assertThat(next.getPriority()).isEqualTo(Task.TaskPriority.STAT);
    assertThat(encounter(task).getReasonCodeFirstRep().getCodingFirstRep().getCode())
        .isEqualTo("cardiac-arrest");
    assertThat(
            doctors.search(Communication.class, "").stream()
                .map(notice -> notice.getPayloadFirstRep().getContent().primitiveValue()))
        .anyMatch(text -> text.contains("is no longer coming"));
  }

  @Test
  void anEdsRecordOfARunBoundElsewhereCountsOnceAndShowsTheEdNothingUntilTheCrewAgrees() {
    Encounter sent = near(PLAN, "grant");
    Task task = assignment(crew, sent);
    Encounter recorded = arrival("doctors").setIdentifier(sent.getIdentifier());
    String own = "Encounter/" + doctors.post("Encounter", recorded).expect(201).id();

    assertThat(counts()).containsOnly(Map.entry("doctors", 1));
    assertThat(report("rotation-patients", "arrivals")).containsExactly(1, 1);
    assertThat(doctors.get(task.getEncounter().getReference()).status()).isIn(403, 404);
    assertThat(texts(crew.read(Task.class, task.getIdPart()), "warning"))
        .singleElement()
        .asString()
        .contains("Doctors Hospital has recorded an arrival");

    step(crew, task, "arrive", "facility", "doctors").ok();
    doctors.post(own + "/$transfer-care", new Parameters()).ok();

    assertThat(doctors.get(own).resource(Encounter.class).getStatus())
        .isEqualTo(EncounterStatus.ENTEREDINERROR);
    assertThat(encounter(task).getStatus()).isEqualTo(EncounterStatus.FINISHED);
    assertThat(counts()).containsOnly(Map.entry("doctors", 1));
    assertThat(report("rotation-patients", "arrivals", "offloads")).containsExactly(1, 1, 1);
  }

  @Test
  void aNumberThatAnEdMistypedCostsTheOtherRunNothing() {
    Encounter sent = near(PLAN, "grant");
    Task task = assignment(crew, sent);
    doctors.post("Encounter", arrival("doctors").setIdentifier(sent.getIdentifier())).ok();
    step(crew, task, "arrive").ok();
    assertThat(counts()).containsOnly(Map.entry("doctors", 1), Map.entry("grant", 1));
    assertThat(report("rotation-patients", "arrivals")).containsExactly(2, 2);
  }

  @Test
  void aCrewsRecordAfterTheEdsCountsOnceAndTheEdsResendFindsIt() {
    Encounter recorded = arrival("doctors");
    doctors.post("Encounter", recorded).expect(201);
    server.advanceClock("2027-01-12T18:20:00Z");
    String run = crew.post("Encounter", recorded).expect(201).id();
    assertThat(
            doctors
                .post("Encounter", recorded.setStatus(EncounterStatus.FINISHED))
                .expect(200)
                .id())
        .isEqualTo(run);
    assertThat(counts()).containsOnly(Map.entry("doctors", 1));
    assertThat(report("arrivals", "offloads", "offload-p90-minutes")).containsExactly(1, 1, 20);
  }

  @Test
  void aRunThatTheEngineHasForgottenIsStillStruckFromTallyAndReport() {
    Task task = assignment(crew, near(PLAN, "doctors"));
    step(crew, task, "decline", "reason", "Far", "destination", "grant").ok();
    step(crew, task, "arrive").ok();
    step(crew, task, "transfer-care").ok();
    JdbcClient jdbc = server.bean(JdbcClient.class);
    assertThat(
            jdbc.sql(
                    "update plan_state set revision = gen_random_uuid(), state = regexp_replace(state, '\"finishedRuns\":\\{[^}]*}', '\"finishedRuns\":{}') where state like '%finishedRuns%'")
                .update())
        .isOne();

    for (int i = 0; i < 2; i++) {
      step(crew, task, "mark-in-error", "reason", "A test run").ok();
    }

    assertThat(encounter(task).getStatus()).isEqualTo(EncounterStatus.ENTEREDINERROR);
    assertThat(counts()).isEmpty();
    assertThat(report("assignments", "rotation-patients", "arrivals", "offloads", "declines"))
        .containsOnly(0);
  }

  private Encounter encounter(Task task) {
    return crew.get(task.getEncounter().getReference()).ok().resource(Encounter.class);
  }

  private Map<String, Integer> counts() {
    RunningPlan running = server.bean(PlanRunner.class).current(PLAN);
    return Views.situation(running.plan(), running.state()).rotation().stream()
        .filter(tally -> tally.count() != 0)
        .collect(Collectors.toMap(Tally::facility, Tally::count));
  }

  private List<Integer> report(String... metrics) {
    MeasureReport report =
        server
            .as("admin")
            .get("PlanDefinition/" + PLAN + "/$report")
            .ok()
            .resource(MeasureReport.class);
    return Stream.of(metrics)
        .map(
            metric ->
                report.getGroup().stream()
                    .filter(group -> group.getId().equals(metric))
                    .findFirst()
                    .orElseThrow()
                    .getMeasureScore()
                    .getValue()
                    .intValue())
        .toList();
  }
}
