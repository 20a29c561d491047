package headroom.server.diversion.duties;

import static headroom.server.Declare.diverting;
import static headroom.server.Declare.post;
import static headroom.server.Declare.status;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.terminology.Canonical;
import headroom.terminology.ObservationCode;
import java.util.List;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

class DutiesTest {
  private final TestServer server = TestServer.shared();

  private Task open(String query) {
    List<Task> tasks = server.as("admin").search(Task.class, "status=requested&" + query);
    assertThat(tasks).as(query).hasSize(1);
    return tasks.get(0);
  }

  private List<String> activeModes() {
    return server.as("exchange").search(Flag.class, "status=active").stream()
        .map(flag -> flag.getCode().getCodingFirstRep().getCode())
        .toList();
  }

  private static Parameters mode(String code) {
    return new Parameters().addParameter("mode", new CodeType(code));
  }

  @Test
  void dispatchConfirmsAProposalByCompletingItsTaskAndTheSurveyEndsIt() {
    server.reset(TestServer.START, "central-ohio");
    List.of("grant", "riverside", "doctors")
        .forEach(facility -> post(server, status("central-ohio", facility, "divert")).expect(201));
    Task proposal = open("code=confirm-mode");
    String path = "Task/" + proposal.getIdPart();
    assertThat(activeModes()).isEmpty();

    server
        .as("ehr-grant")
        .put(path, proposal.copy().setStatus(Task.TaskStatus.COMPLETED))
        .expect(403);
    Client dispatch = server.as("dispatch-central-ohio");
    assertThat(
            dispatch
                .put(path, proposal.copy().setDescription("Something else"))
                .expect(422)
                .problem())
        .contains("Task.description");
    dispatch.put(path, proposal.setStatus(Task.TaskStatus.COMPLETED)).expect(200);
    assertThat(activeModes()).containsExactly("transport-plan");

    server.advanceClock("2027-01-13T00:30:00Z");
    String survey = "Task/" + open("code=survey&subject=Location/grant").getIdPart();
    Parameters no = new Parameters().addParameter("would-divert", false);
    server.as("ehr-riverside").post(survey + "/$answer", no).expect(403);
    server.as("ehr-grant").post(survey + "/$answer", no).expect(200);
    server.advanceClock("2027-01-13T01:00:00Z");
    assertThat(activeModes()).isEmpty();
  }

  @Test
  void anApprovalCountsOnlyFromTheRoleThatIsAsked() {
    server.reset(TestServer.START, "johnson-county");
    Client dispatch = server.as("dispatch-johnson-county");
    String start = "PlanDefinition/johnson-county/$start-mode";
    assertThat(dispatch.post(start, mode("phase-3")).expect(422).problem())
        .contains("medical-director", "agency-chiefs");
    assertThat(
            dispatch
                .post(start, mode("phase-3").addParameter("approved-by", "medical-director"))
                .expect(400)
                .problem())
        .contains("approved-by");
    assertThat(
            dispatch
                .post(start, mode("phase-3").addParameter("request-approval", true))
                .ok()
                .body())
        .contains("awaiting-approval");

    for (Task approval : dispatch.search(Task.class, "code=approval")) {
      assertThat(activeModes()).isEmpty();
      String approve = "Task/" + approval.getIdPart() + "/$approve";
      server.as("admin").post(approve, new Parameters()).expect(403);
      server
          .as(approval.getOwner().getIdentifier().getValue() + "-johnson-county")
          .post(approve, new Parameters())
          .expect(200);
    }
    assertThat(activeModes()).containsExactlyInAnyOrder("phase-1", "phase-2", "phase-3");
    assertThat(
            server.as("exchange").search(Flag.class, "").stream()
                .map(
                    flag ->
                        ((Reference)
                                flag.getExtensionByUrl(Canonical.structure("incident")).getValue())
                            .getReference())
                .distinct())
        .hasSize(1);
  }

  @Test
  void anAugmentedRollCallLogsAnswersAndStoresTheirFigures() {
    server.reset(TestServer.START, "rhode-island");
    server
        .as("health-department")
        .post("PlanDefinition/rhode-island/$augment-roll-call", new Parameters())
        .expect(200);
    server.advanceClock("2027-01-12T21:00:00Z");
    Task rollCall = open("code=roll-call");
    assertThat(rollCall.getOwner().getReference()).isEqualTo("Organization/newport");

    var beds = new Parameters();
    List.of(
            "ed-available",
            "critical-care-available",
            "telemetry-available",
            "med-surg-available",
            "ed-holding",
            "surge-holding")
        .forEach(figure -> beds.addParameter(figure, 4));
    server.as("ehr-kent").post("Task/" + rollCall.getIdPart() + "/$answer", beds).expect(200);

    assertThat(
            server
                .as("exchange")
                .search(Observation.class, "subject=Location/kent&code=capacity-report"))
        .singleElement()
        .satisfies(report -> assertThat(report.getComponent()).hasSize(6));
    assertThat(
            server
                .as("exchange")
                .read(Task.class, rollCall.getIdPart())
                .getExtensionsByUrl(Canonical.structure("roll-call-line")))
        .filteredOn(line -> line.getExtensionString("response").equals("answered"))
        .extracting(
            line -> ((Reference) line.getExtensionByUrl("facility").getValue()).getReference())
        .containsExactly("Location/kent");
  }

  @Test
  void aMissedUpdateMarksTheFacilityOverdueAndCentresConfirmNotices() {
    server.reset(TestServer.START, "rhode-island");
    post(server, diverting("kent")).expect(201);
    Communication notice =
        server.as("exchange").search(Communication.class, "status=in-progress").get(0);
    for (Extension receipt : notice.getExtensionsByUrl(Canonical.structure("receipt"))) {
      server
          .as("ehr-" + receipt.getExtensionString("recipient"))
          .post("Communication/" + notice.getIdPart() + "/$confirm", new Parameters())
          .expect(200);
    }
    assertThat(server.as("exchange").read(Communication.class, notice.getIdPart()).getStatus())
        .isEqualTo(Communication.CommunicationStatus.COMPLETED);

    server.advanceClock("2027-01-12T22:01:00Z");
    assertThat(
            open("code=status-update&business-status=overdue&due=le2027-01-12T22:00:00Z")
                .getFor()
                .getReference())
        .isEqualTo("Location/kent");
    Extension status =
        server
            .as("exchange")
            .read(Location.class, "kent")
            .getExtensionByUrl(Canonical.structure("ed-status"));
    assertThat(status.getExtensionByUrl("overdue").getValue().primitiveValue()).isEqualTo("true");
  }

  @Test
  void aCapacityReportAnswersABedPoll() {
    server.reset(TestServer.START, "central-california");
    String start = "PlanDefinition/central-california/$start-bed-poll";
    server.as("dispatch-central-california").post(start, new Parameters()).expect(403);
    server.as("ems-agency-central-california").post(start, new Parameters()).expect(200);
    Task poll = open("code=bed-poll&subject=Location/ca-north");

    var report =
        new Observation()
            .setStatus(Observation.ObservationStatus.FINAL)
            .setCode(ObservationCode.CAPACITY_REPORT.concept())
            .setSubject(new Reference("Location/ca-north"))
            .setEffective(new DateTimeType(TestServer.START));
    poll.getInput().stream()
        .filter(input -> input.getValue().primitiveValue().equals("count"))
        .forEach(
            input -> report.addComponent().setCode(input.getType()).setValue(new IntegerType(2)));
    server.as("ehr-ca-north").post("Observation", report).expect(201);

    assertThat(server.as("exchange").read(Task.class, poll.getIdPart()).getStatus())
        .isEqualTo(Task.TaskStatus.COMPLETED);
  }

  @Test
  void aQualityReportIsPrivateAndItsBlindedViewNamesNobody() {
    server.reset(TestServer.START, "central-ohio");
    server
        .as("ems-central-ohio")
        .post(
            "PlanDefinition/central-ohio/$file-quality-report",
            new Parameters()
                .addParameter("submitter", "Medic 12")
                .addParameter("occurred", new DateTimeType("2027-01-12T11:00:00-05:00"))
                .addParameter("involved", "Northside Unit")
                .addParameter("details", "Medic 12 waited an hour at Northside Unit."))
        .expect(200);
    Client reviewer = server.as("quality-reviewer-central-ohio");

    assertThat(server.as("ehr-grant").search(Task.class, "code=quality-report,quality-review"))
        .isEmpty();
    assertThat(reviewer.search(Task.class, "code=quality-report")).hasSize(1);
    reviewer
        .post(
            "Task/" + open("code=quality-review").getIdPart() + "/$answer",
            new Parameters()
                .addParameter("contacted", "Both sides")
                .addParameter("action", "None agreed")
                .addParameter("resolved", false))
        .expect(200);

    assertThat(
            server
                .as("dispatch-central-ohio")
                .get("PlanDefinition/central-ohio/$blinded-reports")
                .ok()
                .body())
        .contains("waited an hour", "unresolved")
        .doesNotContain("Medic 12", "Northside");
  }
}
