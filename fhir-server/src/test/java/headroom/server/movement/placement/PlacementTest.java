package headroom.server.movement.placement;

import static headroom.server.movement.runs.RunFixture.stage;
import static headroom.server.movement.runs.RunFixture.texts;
import static headroom.server.movement.transport.MoveFixture.bed;
import static headroom.server.movement.transport.MoveFixture.step;
import static headroom.server.movement.transport.MoveFixture.with;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What scenarios cannot show of the search for a bed: access, concurrency, other plans, files and
 * reports.
 */
class PlacementTest {
  private static final String PLAN = "north-carolina";
  private static final String ICU = "critical-care-available";
  private static final StringType DOCTOR = new StringType("Intensivist on call");
  private final TestServer server = TestServer.shared();
  private Client coordinator;
  private Client coast;
  private Client inland;

  @BeforeEach
  void start() {
    server.reset(TestServer.START, PLAN);
    coordinator = server.as("dispatch-" + PLAN);
    coast = server.as("ehr-nc-coast");
    inland = server.as("ehr-nc-inland");
  }

  @Test
  void ofSeveralHospitalsThatAcceptAtOnceOneWins() {
    Task request = ask();
    List<String> asked = List.of("nc-inland", "nc-mountain", "nc-field-hospital");
    step(
            coordinator,
            request,
            "offer",
            "facility",
            asked.get(0),
            "facility",
            asked.get(1),
            "facility",
            asked.get(2))
        .ok();
    List<Client> hospitals = asked.stream().map(id -> server.as("ehr-" + id)).toList();
    List<Task> offers = hospitals.stream().map(PlacementTest::offer).toList();

    List<Integer> replies =
        RunFixture.together(
            3, i -> step(hospitals.get(i), offers.get(i), "accept", "clinician", DOCTOR).status());

    assertThat(replies).containsExactlyInAnyOrder(200, 409, 409);
    assertThat(coordinator.search(Task.class, "code=bed-offer"))
        .extracting(RunFixture::stage)
        .containsExactlyInAnyOrder("accepted", "withdrawn", "withdrawn");
    assertThat(RunFixture.destination(now(request))).isEqualTo(asked.get(replies.indexOf(200)));
    assertThat(coordinator.search(Task.class, "code=transport-mission"))
        .singleElement()
        .satisfies(mission -> assertThat(texts(mission, "payer")).containsExactly("nc-coast"));
  }

  @Test
  void aHospitalThatIsOnlyAskedSeesItsOfferAloneAndCanAnswerByAnUpdate() {
    Task request = ask();
    String path = "Task/" + request.getIdPart();
    step(coordinator, request, "offer", "facility", "nc-inland").ok();
    Task offer = offer(inland);

    inland.get(path).expect(403);
    inland.get("Task/" + offer.getIdPart() + "/$candidates").expect(403);
    server.as("ehr-nc-mountain").get("Task/" + offer.getIdPart()).expect(403);
    server.as("exchange").get(path).expect(403);
    step(coast, offer, "accept", "clinician", DOCTOR).expect(403);
    inland.post("Task", bed("nc-coast", ICU)).expect(403);
    offer.setStatus(Task.TaskStatus.ACCEPTED);
    assertThat(inland.put("Task/" + offer.getIdPart(), offer).expect(422).problem())
        .contains("clinician");

    offer.getStatusReason().setText("Intensivist on call");
    for (int i = 0; i < 2; i++) {
      inland.put("Task/" + offer.getIdPart(), offer).ok();
    }
    assertThat(texts(inland.get(path).ok().resource(Task.class), "clinician"))
        .containsExactly("Intensivist on call");
  }

  @Test
  void aHospitalInNoPlanIsRankedAndReachedAndItsBedIsHeldInEveryPlan() {
    server.reset(TestServer.START, PLAN, "rhode-island");
    var location = new Location().setName("Outside Hospital");
    location.getPosition().setLatitude(38).setLongitude(-75);
    location.setId("outside");
    server.as("admin").put("Location/outside", location).ok();
    server.as("admin").post("Observation", Beds.report("outside", TestServer.START, ICU, 2)).ok();
    Task request = ask();
    Task other =
        server.as("ehr-kent").post("Task", bed("kent", ICU)).expect(201).resource(Task.class);
    assertThat(best(coast, request)).startsWith("outside free 2 free beds.");

    step(coordinator, request, "accept", "facility", "outside", "clinician", DOCTOR).ok();

    assertThat(best(server.as("ehr-kent"), other))
        .startsWith("outside free 1 free bed (2 reported, 1 held");
    assertThat(coordinator.search(Task.class, "code=transport-mission"))
        .singleElement()
        .satisfies(
            mission ->
                assertThat(mission.getLocation().getDisplay()).isEqualTo("Outside Hospital"));
    step(
            server.as("dispatch-rhode-island"),
            other,
            "accept",
            "facility",
            "outside",
            "clinician",
            DOCTOR)
        .ok();
    assertThat(stage(step(server.as("ehr-kent"), other, "arrive").ok().resource(Task.class)))
        .isEqualTo("arrived");
  }

  @Test
  void aHeldTransferThatIsPlacedOutsideThePlanTellsItsCrewWhereToGo() {
    Beds.register(server, "outside");
    Client crew = server.as("ems-" + PLAN);
    Task run =
        RunFixture.assignment(
            crew,
            RunFixture.with(RunFixture.near(PLAN, "nc-coast"), "transfer", new BooleanType(true)));
    Task request =
        coordinator
            .search(Task.class, "code=transport-request&focus=" + run.getEncounter().getReference())
            .get(0);

    step(coordinator, request, "accept", "facility", "outside", "clinician", DOCTOR).ok();

    assertThat(
            RunFixture.step(crew, run, "update-patient", "age", 50)
                .ok()
                .resource(Task.class)
                .getDescription())
        .startsWith("outside hospital has accepted the transfer");
    step(coordinator, request, "arrive").ok();
    assertThat(stage(crew.read(Task.class, run.getIdPart()))).isEqualTo("cancelled");
  }

  @Test
  void theReportGivesTheTimeToPlacementAndWhoAnswered() {
    Task placed = ask();
    step(coordinator, ask(), "unfilled").ok();
    step(coast, ask(), "cancel").ok();
    step(coordinator, placed, "offer", "facility", "nc-inland", "facility", "nc-mountain").ok();
    server.advanceClock("2027-01-12T18:10:00Z");
    step(coordinator, placed, "decline", "facility", "nc-mountain", "reason", "No nurse").ok();
    server.advanceClock("2027-01-12T18:25:00Z");
    step(inland, offer(inland), "accept", "clinician", DOCTOR).ok();

    Reply report =
        server
            .as("health-department")
            .get("PlanDefinition/" + PLAN + "/$placement-report?_format=csv")
            .ok();

    assertThat(report.body().lines().skip(1))
        .containsExactly(
            "nc-coast,Sample Coast Hospital,3,1,1,1,0,25.0,25.0,0,0,0,0,",
            "nc-inland,Sample Inland Hospital,0,0,0,0,0,,,1,1,0,0,25.0",
            "nc-mountain,Sample Mountain Hospital,0,0,0,0,0,,,1,0,1,0,10.0",
            "Total,,3,1,1,1,0,25.0,25.0,2,1,1,0,10.0");
    assertThat(
            coast
                .get("PlanDefinition/" + PLAN + "/$transport-report")
                .ok()
                .resource(Parameters.class)
                .getParameter("total")
                .getPart())
        .extracting(part -> part.getName() + "=" + part.getValue().primitiveValue())
        .containsExactly("missions=1", "completed=0", "cancelled=0", "patients=0", "late=0");
  }

  @Test
  void anEvacueeFromASpreadsheetIsFoundByTagUntilHomeAgain() {
    MoveFixture.register(coordinator, MoveFixture.unit("bus", "bus", true, 10));
    Reply proposal =
        evacuate(
                coast,
                "Tag,Name,Bed,Age,Needs\nW 1,Private,med-surg-available,81,\nW 2,Private,med-surg-available,,Dialysis; CT\nW 3,Private,med-surg-available,60,\n")
            .ok();
    assertThat(proposal.header("Warning")).contains("left out: Name");
    assertThat(proposal.body()).doesNotContain("Private");
    Task evacuation = proposal.resource(Task.class);
    assertThat(inland.search(Task.class, "")).isEmpty();
    step(coast, evacuation, "confirm-evacuation").expect(403);
    for (int i = 0; i < 2; i++) {
      step(
              coordinator,
              evacuation,
              "confirm-evacuation",
              "place",
              new StringType("W 3=nc-mountain"))
          .ok();
    }
    assertThat(where("W 1")).isEqualTo("at=nc-coast home=nc-coast");

    step(inland, offer(inland), "accept", "clinician", DOCTOR, "all", new BooleanType(true)).ok();
    List<Task> missions = coordinator.search(Task.class, "code=transport-mission");
    assertThat(missions).extracting(MoveFixture::unitOf).containsExactly("bus", "bus");
    step(coordinator, missions.get(0), "dispatch").ok();
    step(coordinator, missions.get(0), "progress", "progress", "transporting").ok();
    assertThat(where("W 1")).isEqualTo("bound-for=nc-inland unit=bus home=nc-coast");
    step(coordinator, evacuation, "call-off").ok();
    step(coordinator, missions.get(0), "complete").ok();
    assertThat(where("W 1")).isEqualTo("at=nc-inland home=nc-coast");
    assertThat(where("W 3")).isEqualTo("at=nc-coast");
    server.as("ehr-nc-mountain").get("PlanDefinition/" + PLAN + "/$locate?tag=W 1").expect(404);

    server.advanceClock("2027-01-14T18:00:00Z");
    Task back =
        MoveFixture.mission(
            coordinator,
            with(MoveFixture.request("nc-inland", "nc-coast", 60), "tag", new StringType("W 1")));
    step(coordinator, back, "dispatch").ok();
    step(coordinator, back, "complete").ok();
    assertThat(where("W 1")).isEqualTo("at=nc-coast");
  }

  @Test
  void badInputNamesItsPlaceAndStoresNothing() {
    Map.of(
            "Task.input('bed')",
            bed("nc-coast", "icu-occupied"),
            "Task.input('need')",
            with(bed("nc-coast", ICU), "need", new CodeType("stmi")),
            "Task.input('patients')",
            with(bed("nc-coast", ICU), "patients", new IntegerType(2)),
            "Task.input('tag')",
            with(bed("nc-coast", ICU), "tag", new StringType("a,b")))
        .forEach(
            (field, task) ->
                assertThat(coast.post("Task", task).expect(422).problem()).startsWith(field));
    Map.of(
            "row 3, bed",
            "tag,bed\n1,icu-available\n2,icu\n",
            "Patient 1 of the list",
            "tag,bed,age\n1,icu-available,200\n",
            "the columns tag, bed",
            "name\nx\n",
            "List 1 to 500",
            "tag,bed\n")
        .forEach(
            (problem, file) ->
                assertThat(evacuate(coast, file).expect(422).problem()).contains(problem));
    evacuate(inland, "tag,bed\n1,icu-available\n").expect(403);
    assertThat(coordinator.search(Task.class, "")).isEmpty();
  }

  @Test
  void whatCannotBeKeptOfARequestIsNotDroppedInSilence() {
    assertThat(
            coast
                .post("Task", bed("nc-coast", ICU).setFor(new Reference("Patient/7")))
                .expect(201)
                .header("Warning"))
        .contains("Task.for was left out");
    coast.post("Task", with(bed("nc-coast", ICU), "verified", new BooleanType(true))).expect(403);
  }

  @Test
  void aResentRequestIsStoredOnce() {
    var number = new Identifier().setValue("17");
    String id = coast.post("Task", bed("nc-coast", ICU).addIdentifier(number)).expect(201).id();
    assertThat(coast.post("Task", bed("nc-coast", ICU).addIdentifier(number)).expect(200).id())
        .isEqualTo(id);
    coast.post("Task", bed("nc-coast", "med-surg-available").addIdentifier(number)).expect(409);
    coast
        .post("Task", MoveFixture.request("nc-coast", "nc-inland", 60).addIdentifier(number))
        .expect(409);
  }

  private Task ask() {
    return coast.post("Task", bed("nc-coast", ICU)).expect(201).resource(Task.class);
  }

  private Task now(Task task) {
    return coordinator.read(Task.class, task.getIdPart());
  }

  private static Task offer(Client hospital) {
    return hospital.search(Task.class, "code=bed-offer&status=requested").get(0);
  }

  private static Reply evacuate(Client client, String csv) {
    return client.send(
        "POST", "PlanDefinition/" + PLAN + "/$plan-evacuation?from=nc-coast", "text/csv", csv);
  }

  private static String best(Client client, Task request) {
    return client
        .get("Task/" + request.getIdPart() + "/$candidates")
        .ok()
        .resource(Parameters.class)
        .getParameter("candidate")
        .getPart()
        .stream()
        .filter(part -> Set.of("facility", "beds", "reason").contains(part.getName()))
        .map(part -> part.getValue().primitiveValue())
        .collect(Collectors.joining(" "));
  }

  private String where(String tag) {
    return coast
        .get("PlanDefinition/" + PLAN + "/$locate?tag=" + tag)
        .ok()
        .resource(Parameters.class)
        .getParameter()
        .stream()
        .filter(part -> part.getValue() instanceof Reference && !part.getName().equals("request"))
        .map(
            part ->
                part.getName()
                    + "="
                    + ((Reference) part.getValue()).getReferenceElement().getIdPart())
        .collect(Collectors.joining(" "));
  }
}
