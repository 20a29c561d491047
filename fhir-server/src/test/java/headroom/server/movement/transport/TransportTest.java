package headroom.server.movement.transport;

import static headroom.server.movement.runs.RunFixture.parameters;
import static headroom.server.movement.runs.RunFixture.stage;
import static headroom.server.movement.runs.RunFixture.texts;
import static headroom.server.movement.transport.MoveFixture.mission;
import static headroom.server.movement.transport.MoveFixture.register;
import static headroom.server.movement.transport.MoveFixture.request;
import static headroom.server.movement.transport.MoveFixture.state;
import static headroom.server.movement.transport.MoveFixture.step;
import static headroom.server.movement.transport.MoveFixture.unit;
import static headroom.server.movement.transport.MoveFixture.unitOf;
import static headroom.server.movement.transport.MoveFixture.with;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.transport.PatientTag;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.movement.runs.RunFixture;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Requests, units and missions. */
class TransportTest {
  private static final String PLAN = "north-carolina";

  private final TestServer server = TestServer.shared();
  private Client coordinator;
  private Client approver;

  @BeforeEach
  void start() {
    server.reset(TestServer.START, PLAN);
    coordinator = server.as("dispatch-" + PLAN);
    approver = server.as("emergency-management-" + PLAN);
  }

  @Test
  void aHospitalsRequestIsVerifiedMatchedAndCompletedInThreeRecords() {
    register(coordinator, unit("county", "911", true, 5));
    register(
        coordinator,
        unit("senders", "specialty", true, 40).setOwner(new Reference("Organization/nc-coast")));
    Client coast = server.as("ehr-nc-coast");
    Task request = coast.post("Task", coastToInland()).expect(201).resource(Task.class);
    assertThat(stage(request)).isEqualTo("requested");
    step(coast, request, "verify").expect(403);
    assertThat(step(coordinator, request, "dispatch").expect(409).problem())
        .contains("Legal steps: verify, cancel.");

    Task mission =
        (Task)
            step(coordinator, request, "verify")
                .ok()
                .resource(Parameters.class)
                .getParameter("mission")
                .getResource();
    assertThat(unitOf(mission)).isEqualTo("senders");
    assertThat(texts(mission, "payer")).containsExactly("nc-coast");
    server.as("ehr-nc-inland").get("Task/" + mission.getIdPart()).ok();
    for (String outsider :
        List.of("ehr-nc-mountain", "ems-" + PLAN, "emergency-management-" + PLAN, "exchange")) {
      server.as(outsider).get("Task/" + mission.getIdPart()).expect(403);
    }
    step(coordinator, mission, "dispatch").ok();
    step(coordinator, mission, "complete", "unit-status", "demobilized").ok();

    assertThat(List.of(now(request), now(mission)))
        .extracting(Task::getStatus)
        .containsOnly(TaskStatus.COMPLETED);
    assertThat(unitState("senders", "status")).isEqualTo("demobilized");
    assertThat(step(coordinator, mission, "cancel").expect(409).problem())
        .contains("Legal steps: none");
  }

  @Test
  void updatesTakeTheStepsAndAFreedUnitServesTheQueue() {
    register(coordinator, unit("only", "specialty", true, 10));
    Task first = move();
    Task second = move();
    assertThat(stage(second)).isEqualTo("waiting");
    coordinator
        .put("Task/" + second.getIdPart(), second.copy().setOwner(new Reference("Device/only")))
        .expect(422);

    coordinator.patch("Task/" + first.getIdPart(), RunFixture.status("in-progress")).ok();
    coordinator.put("Task/" + first.getIdPart(), now(first).setStatus(TaskStatus.COMPLETED)).ok();

    assertThat(unitOf(now(second))).isEqualTo("only");
    assertThat(unitState("only", "status")).isEqualTo("committed");
  }

  @Test
  void aUnitOutOfServiceGetsNoMissionUntilItIsBack() {
    Device unit =
        unit("ignored", "specialty", true, 10).addIdentifier(new Identifier().setValue("Medic 7"));
    assertThat(coordinator.post("Device", unit).expect(201).id()).isEqualTo("unit-medic-7");
    coordinator.post("Device", unit).expect(200);
    coordinator.patch("Device/unit-medic-7", RunFixture.status("inactive")).ok();
    Task mission = move();
    assertThat(stage(mission)).isEqualTo("waiting");

    coordinator.post("Device/unit-medic-7/$set-status", parameters("status", "available")).ok();

    assertThat(now(mission).getOwner().getDisplay()).isEqualTo("Medic 7");
    coordinator.patch("Device/unit-medic-7", RunFixture.status("inactive")).expect(409);
  }

  @Test
  void aUnitThatIsNotDedicatedNeedsApprovalWhichACancellationGivesBack() {
    register(
        coordinator,
        unit("hired", "non-emergency", false, 10)
            .setOwner(new Reference().setDisplay("Acme Transport")));
    Task first = move();
    assertThat(stage(first)).isEqualTo("awaiting-approval");
    approver.get("Task/" + first.getIdPart()).ok();
    coordinator.post("Device/hired/$allow-missions", parameters("missions", 1)).expect(403);

    RunFixture.approve(approver, "Task/" + first.getIdPart());
    assertThat(stage(now(first))).isEqualTo("assignment-pending");
    step(coordinator, first, "cancel", "reason", "Discharged").ok();

    assertThat(unitState("hired", "allowance")).isEqualTo("1");
    assertThat(
            state(
                approver
                    .post("Device/hired/$allow-missions", parameters("missions", 2))
                    .ok()
                    .resource(Device.class),
                "allowance"))
        .isEqualTo("3");
    approver
        .post(
            "PlanDefinition/" + PLAN + "/$allow-provider", parameters("provider", "Acme Transport"))
        .ok();
    assertThat(unitState("hired", "provider-approved")).isEqualTo("true");
  }

  @Test
  void aSplitGroupIsOneRequestThatFollowsItsSlowestMission() {
    register(coordinator, unit("bus", "bus", true, 10));
    Task sent =
        with(
                with(coastToInland(), "patients", new IntegerType(50)),
                "verified",
                new BooleanType(true))
            .addIdentifier(new Identifier().setValue("ward"));
    Task request = coordinator.post("Task", sent).expect(201).resource(Task.class);
    Task first = coordinator.read(Task.class, texts(request, "mission").get(0));
    assertThat(stage(request)).isEqualTo("waiting");
    coordinator.post("Task", sent).expect(200);
    step(coordinator, request, "dispatch").expect(409);

    step(coordinator, first, "dispatch").ok();
    step(coordinator, first, "complete").ok();
    assertThat(texts(now(request), "mission")).hasSize(3);
    step(coordinator, request, "cancel").ok();

    assertThat(coordinator.search(Task.class, "based-on=" + request.getIdPart()))
        .extracting(RunFixture::stage)
        .containsExactlyInAnyOrder("completed", "cancelled", "cancelled");
    assertThat(stage(now(request))).isEqualTo("completed");
    assertThat(unitState("bus", "last-stop")).isEqualTo("Sample Inland Hospital");
  }

  @Test
  void aTaggedPatientIsRedirectedOutsideThePlanAndTheFormerHospitalIsTold() {
    Beds.register(server, "elsewhere");
    register(coordinator, unit("only", "specialty", true, 10));
    Task mission =
        mission(
            coordinator,
            coastToInland()
                .setFor(
                    new Reference()
                        .setIdentifier(new Identifier().setSystem("urn:tags").setValue("NC-17"))));
    step(coordinator, mission, "dispatch").ok();
    step(coordinator, mission, "progress", "progress", "transporting").ok();

    step(coordinator, mission, "redirect", "to", "nowhere", "reason", "Worse").expect(422);
    step(coordinator, mission, "redirect", "to", "elsewhere", "reason", "Worse").ok();

    assertThat(coordinator.search(Task.class, "identifier=" + PatientTag.SYSTEM + "|NC-17"))
        .hasSize(2)
        .allSatisfy(
            task -> {
              assertThat(task.getLocation().getDisplay()).isEqualTo("elsewhere hospital");
              assertThat(task.getFor().getIdentifier().getSystem()).isEqualTo("urn:tags");
            });
    Client inland = server.as("ehr-nc-inland");
    inland.get("Task/" + mission.getIdPart()).expect(403);
    assertThat(inland.get("Communication").ok().body())
        .contains("no longer coming to Sample Inland Hospital")
        .doesNotContain("elsewhere");
    step(coordinator, mission, "redirect", "to", "nc-mountain", "reason", "Better").ok();
    step(coordinator, mission, "complete").ok();
  }

  @Test
  void aMissionGoesWithItsUnitToTheNextCrew() {
    Client crew = server.as("ems-" + PLAN);
    register(coordinator, unit("medic", "specialty", true, 10));
    Task mission = move();
    step(coordinator, mission, "dispatch").ok();
    step(crew, mission, "progress", "progress", "en-route").expect(403);

    register(
        coordinator,
        RunFixture.with(unit("medic", "specialty", true, 10), "crew", new CodeType("ems-" + PLAN)));
    step(crew, mission, "progress", "progress", "en-route").ok();

    register(coordinator, unit("medic", "specialty", true, 10));
    step(crew, mission, "complete").expect(403);
  }

  @Test
  void requestsThatShareABusCompleteTogether() {
    register(coordinator, unit("bus", "bus", true, 10));
    Task first =
        mission(
            coordinator,
            with(request("nc-shelter", "nc-inland", 60), "patients", new IntegerType(12)));
    Task second =
        mission(
            coordinator,
            with(request("nc-shelter", "nc-inland", 60), "patients", new IntegerType(8)));
    Task third = mission(coordinator, request("nc-shelter", "nc-inland", 120));

    step(coordinator, second, "assign-unit", "unit", "bus", "reason", "Same route").ok();
    step(coordinator, third, "assign-unit", "unit", "bus", "reason", "Same route").expect(422);
    assertThat(texts(now(first), "shared-with")).containsExactly(second.getIdPart());
    step(coordinator, first, "dispatch").ok();
    step(coordinator, second, "complete").ok();

    assertThat(Stream.of(first, second, third).map(task -> stage(now(task))))
        .containsExactly("completed", "completed", "assignment-pending");
  }

  @Test
  void noUnitIsBookedTwiceByClientsAtOnce() {
    IntStream.range(0, 5)
        .forEach(i -> register(coordinator, unit("unit-" + i, "specialty", true, 10)));

    List<Task> missions = RunFixture.together(32, i -> move());
    List<Task> served = missions.stream().filter(Task::hasOwner).toList();
    assertThat(served).extracting(MoveFixture::unitOf).hasSize(5).doesNotHaveDuplicates();
    RunFixture.together(served.size(), i -> step(coordinator, served.get(i), "cancel").ok());

    assertThat(coordinator.search(Task.class, "code=transport-mission&status=ready"))
        .extracting(MoveFixture::unitOf)
        .hasSize(5)
        .doesNotHaveDuplicates();
  }

  @Test
  void aResentRequestIsStoredOnceAndAReusedNumberRefused() {
    var number = new Identifier().setValue("17");
    List<Reply> replies =
        RunFixture.together(
            8, i -> coordinator.post("Task", coastToInland().addIdentifier(number)));

    assertThat(replies.stream().map(Reply::id).distinct()).hasSize(1);
    coordinator
        .post("Task", request("nc-coast", "nc-mountain", 60).addIdentifier(number))
        .expect(409);
    coordinator.post("Task", request("nc-coast", "nc-inland", 5).addIdentifier(number)).expect(409);
  }

  @Test
  void onlyTheCoordinatorFreesAUnitWithAPatientOnBoard() {
    register(coordinator, unit("only", "specialty", true, 10));
    Task mission = move();
    MoveFixture.step(coordinator, mission, "dispatch").ok();
    MoveFixture.step(coordinator, mission, "progress", "progress", "transporting").ok();

    MoveFixture.step(server.as("ehr-nc-inland"), mission, "cancel").expect(403);
    MoveFixture.step(coordinator, mission, "cancel").ok();
  }

  @Test
  void aDemobilizedUnitReturnsOnlyWhenItIsSaidToBeActive() {
    Device unit = unit("gone", "specialty", true, 10);
    register(coordinator, unit);
    coordinator.post("Device/gone/$set-status", parameters("status", "demobilized")).ok();

    coordinator.put("Device/gone", unit.setStatus(null)).expect(422);
    coordinator.put("Device/gone", unit.setStatus(Device.FHIRDeviceStatus.ACTIVE)).expect(200);
  }

  @Test
  void theForecastAddsReturnTripsToUnmetRequests() {
    move();
    server
        .as("ehr-nc-shelter")
        .post(
            "PlanDefinition/" + PLAN + "/$report-census",
            parameters("facility", "nc-shelter", "admitted", 100, "present", 41, "brought", 20))
        .ok();

    Parameters forecast =
        coordinator.get("PlanDefinition/" + PLAN + "/$forecast").ok().resource(Parameters.class);

    assertThat(forecast.getParameterValue("returns").primitiveValue()).isEqualTo("9");
    assertThat(forecast.getParameterValue("shortfall").primitiveValue()).isEqualTo("10");
  }

  @Test
  void aReturnTripHasItsTeamAndAFederalDeclarationPays() {
    Task mission =
        mission(
            coordinator,
            with(request("nc-shelter", "nc-coast", 60), "return-trip", new BooleanType(true)));
    assertThat(texts(mission, "managed-by")).containsExactly("Medical support shelter team");

    coordinator
        .post(
            "PlanDefinition/" + PLAN + "/$start-mode",
            parameters("mode", "federal-declaration", "reason", "Declared"))
        .ok();

    assertThat(texts(now(mission), "payer")).containsExactly("federal");
  }

  @Test
  void badInputNamesItsFieldAndStoresNothing() {
    Map.of(
            "Task.input('to')", request("nc-coast", "nowhere", 60),
            "Task.input('within-minutes')", request("nc-coast", "nc-inland", -1),
            "Task.input('patients')", with(coastToInland(), "patients", new IntegerType(0)),
            "Task.input('care-level')", with(coastToInland(), "care-level", new CodeType("icu")),
            "Task.input: 'pateints'", with(coastToInland(), "pateints", new IntegerType(2)))
        .forEach(
            (field, task) ->
                assertThat(coordinator.post("Task", task).expect(422).problem()).startsWith(field));
    assertThat(coordinator.post("Device", unit("x", "helicopter", true, 1)).expect(422).problem())
        .startsWith("Device.type");
    server.as("ehr-nc-mountain").post("Task", coastToInland()).expect(403);

    assertThat(coordinator.search(Task.class, "code=transport-request")).isEmpty();
    assertThat(coordinator.search(Device.class, "")).isEmpty();
  }

  private static Task coastToInland() {
    return request("nc-coast", "nc-inland", 300);
  }

  private Task move() {
    return mission(coordinator, coastToInland());
  }

  private Task now(Task task) {
    return coordinator.read(Task.class, task.getIdPart());
  }

  private String unitState(String id, String part) {
    return state(coordinator.read(Device.class, id), part);
  }
}
