package headroom.server.delivery.alerts;

import static headroom.server.movement.runs.RunFixture.assignment;
import static headroom.server.movement.runs.RunFixture.declare;
import static headroom.server.movement.runs.RunFixture.near;
import static headroom.server.movement.runs.RunFixture.step;
import static headroom.server.movement.runs.RunFixture.with;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.diversion.plans.PlanLoader;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import java.time.Instant;
import java.util.List;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

class AlertsTest {
  private static final String PLAN = "rhode-island";
  private final TestServer server = TestServer.shared().reset(TestServer.START, PLAN);
  private final Client crew = server.as("ems-" + PLAN);
  private final Client dispatch = server.as("dispatch-" + PLAN);
  private final Client kent = server.as("ehr-kent");

  private Task critical() {
    return assignment(
        crew,
        with(near(PLAN, "kent"), "call-sign", new StringType("Medic 7"))
            .setPriority(Acuity.CRITICAL.concept()));
  }

  private static List<CommunicationRequest> inbox(Client client) {
    return client
        .get("CommunicationRequest/$inbox")
        .ok()
        .resource(Parameters.class)
        .getParameter()
        .stream()
        .map(each -> (CommunicationRequest) each.getResource())
        .toList();
  }

  private static List<String> kinds(Client client) {
    return inbox(client).stream().map(alert -> AlertKind.of(alert).code()).toList();
  }

  private static String text(CommunicationRequest alert) {
    return alert.getPayloadFirstRep().getContent().primitiveValue();
  }

  private static String state(CommunicationRequest alert, String part) {
    return alert.getExtensionByUrl(Canonical.structure("alert-state")).getExtensionString(part);
  }

  private static Reply acknowledge(Client client, CommunicationRequest alert) {
    return client.post(
        "CommunicationRequest/" + alert.getIdPart() + "/$acknowledge", new Parameters());
  }

  @Test
  void aCriticalPatientAlertsOnlyTheirEdAndTheCrewSeesWhoAcknowledged() {
    assignment(crew, near(PLAN, "kent"));
    assertThat(dispatch.search(CommunicationRequest.class, "")).isEmpty();
    Task run = critical();
    assertThat(kinds(kent)).containsExactly("inbound");
    CommunicationRequest alert = inbox(kent).get(0);
    assertThat(text(alert)).contains("Medic 7", "critical", "Kent Hospital");
    assertThat(kinds(crew)).isEmpty();
    assertThat(kinds(dispatch)).isEmpty();
    assertThat(server.as("ehr-miriam").search(CommunicationRequest.class, "")).isEmpty();
    assertThat(dispatch.search(Communication.class, "")).isEmpty();
    acknowledge(crew, alert).expect(403);
    server.advanceClock("2027-01-12T18:00:30Z");
    acknowledge(kent, alert).ok();
    CommunicationRequest seen =
        crew.search(CommunicationRequest.class, "encounter=" + run.getEncounter().getReference())
            .get(0);
    assertThat(state(seen, "acknowledged-by")).isEqualTo("ehr-kent");
    assertThat(state(seen, "acknowledged")).startsWith("2027-01-12T18:00:30");
    assertThat(crew.get("Task/" + run.getIdPart()).body()).contains("acknowledged");
    step(crew, run, "depart").ok();
    server.advanceClock("2027-01-12T18:10:00Z");
    assertThat(kinds(kent)).isEmpty();
    assertThat(kinds(dispatch)).isEmpty();
    assertThat(
            state(
                acknowledge(dispatch, alert).ok().resource(CommunicationRequest.class),
                "acknowledged-by"))
        .isEqualTo("ehr-kent");
  }

  @Test
  void silenceGoesToDispatchAndTheAlertEndsWithItsCause() {
    Task run = critical();
    server.advanceClock("2027-01-12T18:01:59Z");
    assertThat(kinds(dispatch)).isEmpty();
    assertThat(state(inbox(kent).get(0), "repeats")).isEqualTo("1");
    server.advanceClock("2027-01-12T18:02:00Z");
    assertThat(state(inbox(dispatch).get(0), "escalated")).startsWith("2027-01-12T18:02:00");
    assertThat(kinds(kent)).containsExactly("inbound");
    step(crew, run, "arrive").ok();
    assertThat(kinds(kent)).isEmpty();
    assertThat(kinds(dispatch)).isEmpty();
    assertThat(dispatch.search(CommunicationRequest.class, "status=revoked")).hasSize(1);
  }

  @Test
  void aPatientWhoWorsensAlertsAnEdThatHadAcceptedThem() {
    Task run = assignment(crew, near(PLAN, "kent"));
    step(kent, run, "acknowledge").ok();
    step(crew, run, "update-patient", "acuity", "critical").ok();
    assertThat(kinds(kent)).containsExactly("inbound");
    step(kent, run, "acknowledge").ok();
    assertThat(kinds(kent)).isEmpty();
  }

  @Test
  void aRedirectAlertsTheCrewAndBothEdsUnlessTheCrewChoseIt() {
    Task run = critical();
    step(crew, run, "depart").ok();
    step(dispatch, run, "override", "destination", "miriam", "reason", "Bridge closed").ok();
    assertThat(kinds(crew)).containsExactly("redirect");
    assertThat(text(inbox(crew).get(0))).contains("go to The Miriam Hospital", "Bridge closed");
    assertThat(kinds(server.as("ehr-miriam"))).containsExactly("inbound");
    assertThat(kinds(kent)).containsExactly("stand-down");
    assertThat(kent.get("CommunicationRequest").body()).doesNotContain("Miriam");
    step(crew, run, "decline", "destination", "kent", "reason", "Bridge is open").ok();
    assertThat(kinds(crew)).isEmpty();
    declare(
        server,
        PLAN,
        "kent",
        "internal-disaster",
        "reason",
        "Flood",
        "authorized-by",
        "Administrator");
    assertThat(kinds(crew)).containsExactly("redirect");
    assertThat(kinds(server.as("ehr-newport"))).containsExactly("mode");
  }

  @Test
  void aDutySoundsOnceWhenItIsNearlyDueAndNeverEscalates() {
    server.advanceClock("2027-01-12T20:59:00Z");
    assertThat(kinds(kent)).isEmpty();
    server.advanceClock("2027-01-12T21:00:00Z");
    Task rollCall = kent.search(Task.class, "code=roll-call&status=requested").get(0);
    Instant due = rollCall.getRestriction().getPeriod().getEnd().toInstant();
    server.advanceClock(due.minusSeconds(60).toString());
    assertThat(inbox(kent))
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(text(alert)).startsWith("Answer the roll call by 16:");
              assertThat(alert.getPriority().toCode()).isEqualTo("urgent");
            });
    kent.post("Task/" + rollCall.getIdPart() + "/$answer", new Parameters()).ok();
    assertThat(kinds(kent)).isEmpty();
    server.advanceClock(due.plusSeconds(600).toString());
    assertThat(kinds(server.as("ehr-miriam"))).containsExactly("duty");
    assertThat(kinds(dispatch)).isEmpty();
  }

  @Test
  void notesPassBetweenACrewAndItsEdWhileTheRunLasts() {
    Task run = assignment(crew, near(PLAN, "kent"));
    step(crew, run, "send-note", "text", new StringType("Needs a bariatric bed")).ok();
    assertThat(inbox(kent)).extracting(AlertsTest::text).containsExactly("Needs a bariatric bed");
    step(kent, run, "send-note", "text", new StringType("Bay 4")).ok();
    assertThat(inbox(crew))
        .extracting(alert -> alert.getSender().getDisplay())
        .containsExactly("Kent Hospital");
    assertThat(
            step(crew, run, "send-note", "text", new StringType("x".repeat(281)))
                .expect(422)
                .problem())
        .contains("280");
    step(server.as("ehr-miriam"), run, "send-note", "text", new StringType("Not ours")).expect(403);
    step(crew, run, "cancel").ok();
    step(crew, run, "send-note", "text", new StringType("Late")).expect(409);
    server.advanceClock("2027-01-12T18:30:00Z");
    assertThat(kinds(kent)).isEmpty();
  }

  @Test
  void aPlanSetsItsOwnTimeToEscalate() {
    server
        .bean(PlanLoader.class)
        .load(
            Plans.parse(
                "slower.yaml", Plans.shipped(PLAN).text() + "\nalerts: {escalate-after: 5m}\n"),
            null);
    critical();
    server.advanceClock("2027-01-12T18:04:59Z");
    assertThat(kinds(dispatch)).isEmpty();
    server.advanceClock("2027-01-12T18:05:00Z");
    assertThat(kinds(dispatch)).containsExactly("inbound");
  }

  @Test
  void aBedOfferAlertsTheHospitalUntilItAnswersAndTheSenderCanFollowIt() {
    Task request =
        kent.post("Task", MoveFixture.bed("kent", "critical-care-available"))
            .expect(201)
            .resource(Task.class);
    MoveFixture.step(server.as("admin"), request, "offer", "facility", "miriam").ok();
    Client miriam = server.as("ehr-miriam");
    assertThat(kinds(miriam)).containsExactly("bed-offer");
    CommunicationRequest alert =
        kent.search(CommunicationRequest.class, "category=bed-offer").get(0);
    assertThat(text(alert)).startsWith("Kent Hospital asks The Miriam Hospital");
    miriam
        .post(
            alert.getAboutFirstRep().getReference() + "/$accept",
            RunFixture.parameters("clinician", new StringType("Intensivist")))
        .ok();
    assertThat(kinds(miriam)).isEmpty();
  }
}
