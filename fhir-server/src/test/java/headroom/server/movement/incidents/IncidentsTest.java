package headroom.server.movement.incidents;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.Views;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.movement.runs.RunFixture;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the scenarios cannot see: who may read what, resends, reports and loads. */
class IncidentsTest {
  private static final String PLAN = "central-ohio";
  private final TestServer server = TestServer.shared();
  private Client commander;

  @BeforeEach
  void start() {
    server.reset(TestServer.START, PLAN);
    commander = server.as("ems-" + PLAN);
  }

  @Test
  void anEdSeesOnlyItsOwnCasualtiesAndHearsWhenOneIsTurnedAway() {
    String incident = commander.post("Task", IncidentFixture.incident("Bus crash", false)).id();
    String casualty = sent(incident, "R1", "grant", "=Medic 5");
    Client grant = server.as("ehr-grant");
    Client riverside = server.as("ehr-riverside");
    riverside.get("Task/" + incident).expect(200);
    riverside.get(casualty).expect(403);
    assertThat(riverside.get("Task/" + incident + "/$casualties").ok().body()).doesNotContain("R1");
    assertThat(riverside.get("Communication").body()).doesNotContain("R1");
    grant.post(casualty + "/$send", RunFixture.parameters("facility", "riverside")).expect(403);
    grant.patch("Task/" + incident, RunFixture.status("completed")).expect(403);
    assertThat(grant.get("Task/" + incident + "/$casualties?_format=csv").ok().body())
        .contains("R1,immediate,,en-route,Grant Medical Center,'=Medic 5,false,2027");

    commander.post(casualty + "/$send", RunFixture.parameters("facility", "riverside")).ok();
    grant.get(casualty).expect(403);
    assertThat(grant.get("Communication").body())
        .contains("Tag R1 is no longer coming to Grant Medical Center.");
    assertThat(riverside.get("Communication").body())
        .contains("Tag R1, immediate (red), is on the way to Riverside");
  }

  @Test
  void aResendOpensNothingAndARealIncidentCannotHideBehindADrill() {
    Task drill =
        IncidentFixture.incident("Bus crash", true)
            .addIdentifier(new Identifier().setValue("27-001"));
    String incident = commander.post("Task", drill).expect(201).id();
    assertThat(commander.post("Task", drill).expect(200).id()).isEqualTo(incident);
    commander
        .post(
            "Task",
            IncidentFixture.incident("Bus crash", false)
                .addIdentifier(new Identifier().setValue("27-001")))
        .expect(409);

    Task walkIn =
        IncidentFixture.casualty(incident, null, "green", "grant")
            .addIdentifier(new Identifier().setSystem("urn:example:visit").setValue("1"));
    Client grant = server.as("ehr-grant");
    String first = grant.post("Task", walkIn).expect(201).id();
    assertThat(grant.post("Task", walkIn).expect(200).id()).isEqualTo(first);
    assertThat(
            commander
                .post("Task", IncidentFixture.casualty(incident, "P1", "pink", null))
                .expect(422)
                .problem())
        .contains("immediate (red)");
    commander.post("Task", IncidentFixture.casualty("nothing", "P1", "red", null)).expect(422);
  }

  @Test
  void onlyRealCasualtiesCountInLoadsAndReports() {
    String drill = commander.post("Task", IncidentFixture.incident("Exercise", true)).id();
    String real = commander.post("Task", IncidentFixture.incident("Bus crash", false)).id();
    List<String> casualties =
        List.of(
            sent(drill, "D1", "grant", "Medic 1"),
            sent(real, "R1", "grant", "Medic 2"),
            sent(real, "R2", "grant", "Medic 2"));
    RunningPlan running = server.bean(PlanRunner.class).current(PLAN);
    assertThat(Views.loads(running.plan(), running.state()).get("grant").inbound())
        .as("two share a vehicle")
        .isEqualTo(1);

    casualties.forEach(
        casualty -> server.as("ehr-grant").post(casualty + "/$receive", new Parameters()).ok());
    server.advanceClock(Instant.parse(TestServer.START).plusSeconds(600).toString());
    List<String> rows =
        commander
            .get("PlanDefinition/" + PLAN + "/$report?_format=csv")
            .ok()
            .body()
            .lines()
            .toList();
    assertThat(rows.get(0)).endsWith("casualties,missed-casualty-polls");
    assertThat(rows)
        .filteredOn(row -> row.contains("Grant Medical"))
        .singleElement()
        .asString()
        .endsWith(",2,1");
  }

  @Test
  void anEdIsAlertedToEachCasualtyAndCommandToAClosure() {
    String incident = commander.post("Task", IncidentFixture.incident("Bus crash", false)).id();
    String casualty = sent(incident, "R1", "grant", "Medic 5");
    Client grant = server.as("ehr-grant");
    assertThat(inbox(grant))
        .contains("tag R1, immediate (red), is on the way to Grant Medical Center in Medic 5.");
    assertThat(inbox(commander)).doesNotContain("R1");

    RunFixture.declare(server, PLAN, "grant", "closed");
    assertThat(inbox(commander)).contains("Redirect to Mount Carmel West?");
    commander.post(casualty + "/$send", RunFixture.parameters("facility", "riverside")).ok();
    assertThat(inbox(grant))
        .contains("tag R1 is no longer coming.")
        .doesNotContain("is on the way");
  }

  @Test
  void commandIsCalledUntilItHearsOfAClosureAndNoLongerThanTheClosureLasts() {
    String incident = commander.post("Task", IncidentFixture.incident("Bus crash", false)).id();
    sent(incident, "R1", "grant", "Medic 5");
    RunFixture.declare(server, PLAN, "grant", "closed");
    for (int minutes : List.of(1, 2, 40)) {
      server.advanceClock(Instant.parse(TestServer.START).plusSeconds(60L * minutes).toString());
    }

    assertThat(alerts(commander, "tag R1"))
        .singleElement()
        .satisfies(
            alert ->
                assertThat(
                        alert
                            .getExtensionByUrl(Canonical.structure("alert-state"))
                            .getExtensionString("repeats"))
                    .isEqualTo("3"));
    assertThat(commander.search(CommunicationRequest.class, "category=incident&status=revoked"))
        .noneMatch(alert -> Client.json(alert).contains("R1"));
    RunFixture.declare(server, PLAN, "grant", "open");
    assertThat(alerts(commander, "R1")).isEmpty();
  }

  @Test
  void aCriticalCasualtyInACriticalRunAlertsTheEdOnceAndASecondAgain() {
    String incident = commander.post("Task", IncidentFixture.incident("Bus crash", false)).id();
    Task run =
        RunFixture.assignment(
            commander, RunFixture.near(PLAN, "grant").setPriority(Acuity.CRITICAL.concept()));
    Client grant = server.as("ehr-grant");
    for (int aboard = 1; aboard <= 2; aboard++) {
      String casualty =
          commander
              .post("Task", IncidentFixture.casualty(incident, "R" + aboard, "red", null))
              .id();
      commander
          .post(
              "Task/" + casualty + "/$send",
              RunFixture.parameters(
                  "facility", "grant", "run", run.getEncounter().getReferenceElement().getIdPart()))
          .ok();
      assertThat(alerts(grant, "\"inbound\"")).hasSize(aboard);
    }

    RunFixture.step(commander, run, "cancel").ok();
    RunFixture.declare(server, PLAN, "riverside", "divert");
    assertThat(alerts(commander, "Find out where they are")).hasSize(2);
    assertThat(alerts(grant, "Their whereabouts are unknown")).hasSize(2);
    assertThat(alerts(grant, "\"inbound\"")).as("they repeat until the ED has heard").hasSize(2);
    assertThat(alerts(grant, "is on the way to")).isEmpty();
  }

  @Test
  void theListIsInTheOrderOfRecordingAndHoldsOneIncident() {
    String incident = commander.post("Task", IncidentFixture.incident("Bus crash", false)).id();
    String other = commander.post("Task", IncidentFixture.incident("Exercise", true)).id();
    commander.post("Task", IncidentFixture.casualty(other, "D1", "red", null)).expect(201);
    List<String> tags = IntStream.rangeClosed(1, 11).mapToObj(number -> "T" + number).toList();
    tags.forEach(
        tag ->
            commander
                .post("Task", IncidentFixture.casualty(incident, tag, "green", null))
                .expect(201));

    assertThat(
            commander
                .get("Task/" + incident + "/$casualties?_format=csv")
                .ok()
                .body()
                .lines()
                .skip(1)
                .map(row -> row.substring(0, row.indexOf(','))))
        .containsExactlyElementsOf(tags);
  }

  private static List<CommunicationRequest> alerts(Client client, String words) {
    return client
        .get("CommunicationRequest/$inbox")
        .ok()
        .resource(Parameters.class)
        .getParameter()
        .stream()
        .map(each -> (CommunicationRequest) each.getResource())
        .filter(alert -> Client.json(alert).contains(words))
        .toList();
  }

  private static String inbox(Client client) {
    return client.get("CommunicationRequest/$inbox").ok().body();
  }

  private String sent(String incident, String tag, String ed, String callSign) {
    String casualty =
        "Task/" + commander.post("Task", IncidentFixture.casualty(incident, tag, "red", null)).id();
    commander
        .post(casualty + "/$send", RunFixture.parameters("facility", ed, "call-sign", callSign))
        .ok();
    return casualty;
  }
}
