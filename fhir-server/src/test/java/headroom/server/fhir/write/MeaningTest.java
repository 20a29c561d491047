package headroom.server.fhir.write;

import static headroom.server.capacity.intake.Beds.NOON;
import static headroom.server.capacity.intake.Beds.report;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.meaning.Rulings;
import headroom.profiles.run.PatientFacts;
import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import headroom.server.storage.StoredTypes;
import headroom.terminology.Figures;
import headroom.terminology.TaskCode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rulings, as a sender meets them. */
class MeaningTest {
  private static final String PLAN = "rhode-island";

  private final TestServer server = TestServer.shared();
  private Client kent;
  private Client admin;

  @BeforeEach
  void rhodeIsland() {
    server.reset(TestServer.START, PLAN);
    kent = server.as("ehr-kent");
    admin = server.as("admin");
  }

  private static String warnings(Reply reply) {
    return String.join("\n", reply.ok().headers().allValues("Warning"));
  }

  private static Observation beds() {
    return report("kent", NOON, "ed-available", 3);
  }

  @Test
  void everyTypeThatClientsWriteHasRulings() {
    assertThat(StoredTypes.all())
        .filteredOn(server.bean(WritePath.class)::accepts)
        .map(Class::getSimpleName)
        .isNotEmpty()
        .isSubsetOf(Rulings.all().keySet());
  }

  @Test
  void aWarningComesByEveryRouteButNotForWhatIsUnchanged() {
    assertThat(warnings(kent.post("Observation", beds()))).isEmpty();
    Observation guess = beds().setMethod(new CodeableConcept().setText("estimate"));
    Reply posted = kent.post("Observation", guess);
    assertThat(warnings(posted)).contains("Observation.method: this is not read");
    String path = "Observation/" + posted.id();
    assertThat(warnings(kent.put(path, posted.resource(Observation.class)))).isEmpty();
    assertThat(
            warnings(
                kent.patch(
                    path, "[{\"op\":\"add\",\"path\":\"/bodySite\",\"value\":{\"text\":\"x\"}}]")))
        .contains("Observation.bodySite")
        .doesNotContain("method");
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    bundle
        .addEntry()
        .setResource(guess)
        .getRequest()
        .setMethod(Bundle.HTTPVerb.POST)
        .setUrl("Observation");
    assertThat(kent.post("", bundle).ok().body()).contains("Observation.method");

    Observation labelled = RunFixture.with(beds(), "age", new IntegerType(3));
    labelled
        .getMeta()
        .addSecurity("http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", null);
    assertThat(warnings(kent.post("Observation", labelled)))
        .contains("HTEST", "Observation.extension");
    Bundle safr = kent.get("Location/kent/$safr").ok().resource(Bundle.class);
    safr.getEntry().stream()
        .map(Bundle.BundleEntryComponent::getResource)
        .filter(MeasureReport.class::isInstance)
        .forEach(
            each ->
                ((MeasureReport) each)
                    .getGroupFirstRep()
                    .addStratifier()
                    .addCode()
                    .setText("ward"));
    assertThat(warnings(kent.post("Bundle", safr)))
        .contains("resource.group.stratifier")
        .doesNotContain("another server");
  }

  @ParameterizedTest
  @CsvSource({
    "ed-available, beds, 201, false",
    "ed-available, {beds}, 201, false",
    "ed-available, cots, 201, true",
    "ed-available, /d, 422,",
    "ed-available, percent, 422,",
    "ed-available, h, 422,",
    "longest-wait, min, 201, false",
    "longest-wait, h, 422,"
  })
  void aCountInAnotherUnitIsNoCount(String figure, String unit, int status, Boolean warned) {
    Observation report = report("kent", NOON, figure, 2);
    report.getComponentFirstRep().setValue(new Quantity(2).setUnit(unit));
    Reply reply = kent.post("Observation", report).expect(status);
    assertThat(reply.header("Warning") != null).isEqualTo(Boolean.TRUE.equals(warned));
    assertThat(Beds.counts(server, "facility=kent")).hasSize(status == 201 ? 1 : 0);
  }

  @Test
  void aPartialCopyCannotReplaceTheWhole() {
    Location partial = admin.get("Location/kent?_elements=name").ok().resource(Location.class);
    assertThat(admin.put("Location/kent", partial).expect(422).problem()).contains("SUBSETTED");
    assertThat(admin.read(Location.class, "kent").getAddress().getState()).isEqualTo("RI");
    kent.post("Observation", beds().setImplicitRules("https://kent.example/rules")).expect(422);
  }

  @Test
  void aFacilityIsNotClosedByItsLocation() {
    Location closed =
        admin
            .read(Location.class, "kent")
            .setOperationalStatus(
                new Coding("http://terminology.hl7.org/CodeSystem/v2-0116", "C", null));
    assertThat(warnings(admin.put("Location/kent", closed)))
        .contains("Location.operationalStatus", "ed-status");
    assertThat(Declare.shown(server, "kent")).endsWith("/open");
  }

  @Test
  void anotherServersIdIsNotOurs() {
    var foreign = new Reference("https://other.example/fhir/Location/kent");
    assertThat(admin.post("Observation", beds().setSubject(foreign)).expect(422).problem())
        .contains("another server");
    admin.post("Observation", Declare.diverting("kent").setSubject(foreign)).expect(422);
    admin
        .post(
            "Task",
            MoveFixture.with(
                MoveFixture.request("kent", "miriam", 60)
                    .setInput(null)
                    .setLocation(RunFixture.place("miriam"))
                    .setFor(foreign),
                "within-minutes",
                new IntegerType(60)))
        .expect(422);
    var measure =
        new MeasureReport()
            .setStatus(MeasureReport.MeasureReportStatus.COMPLETE)
            .setSubject(foreign)
            .setDateElement(new DateTimeType(NOON));
    measure
        .addGroup()
        .setCode(Figures.parse("ed-available").orElseThrow().concept())
        .addPopulation()
        .setCount(3);
    admin.post("MeasureReport", measure).expect(422);
    assertThat(Beds.counts(server, "")).isEmpty();

    foreign.setIdentifier(admin.read(Location.class, "miriam").getIdentifierFirstRep());
    assertThat(warnings(admin.post("Observation", beds().setSubject(foreign))))
        .contains("matched by identifier");
    assertThat(Beds.counts(server, "")).containsExactly("miriam ed-available=3");
    assertThat(
            warnings(
                kent.post(
                    "Observation",
                    beds().setSubject(new Reference(server.root() + "/fhir/Location/kent")))))
        .isEmpty();
  }

  @Test
  void aLenientSenderKeepsItsKnownFigures() {
    Observation report = beds();
    report
        .addComponent()
        .setValue(new IntegerType(1))
        .getCode()
        .addCoding()
        .setSystem("https://kent.example")
        .setCode("hall");
    kent.post("Observation", report).expect(422);
    Client lenient = kent.with("Prefer", "return=minimal, handling=lenient");
    assertThat(warnings(lenient.post("Observation", report))).contains("https://kent.example|hall");
    assertThat(Beds.counts(server, "")).containsExactly("kent ed-available=3");
    report.getComponent().remove(0);
    lenient.post("Observation", report).expect(422);
  }

  @Test
  void aRequestIsCarriedOutOnlyAsAnOrderAndAtItsTime() {
    server.reset(TestServer.START, "north-carolina");
    List<String> sites = List.copyOf(Plans.shipped("north-carolina").facilities().keySet());
    Supplier<Task> move = () -> MoveFixture.request(sites.get(0), sites.get(1), 60);
    assertThat(
            admin
                .post("Task", move.get().setIntent(Task.TaskIntent.PROPOSAL))
                .expect(422)
                .problem())
        .startsWith("Task.intent");
    Task thrice = move.get();
    thrice.getRestriction().setRepetitions(3);
    admin.post("Task", thrice).expect(422);
    assertThat(admin.search(Task.class, "code=transport-request,transport-mission")).isEmpty();

    Task later =
        MoveFixture.with(move.get().setDescription("Bariatric"), "verified", new BooleanType(true));
    later
        .getRestriction()
        .getPeriod()
        .setStartElement(new DateTimeType("2027-01-14T13:00:00-05:00"));
    Reply reply = admin.post("Task", later);
    assertThat(warnings(reply)).doesNotContain("Task.");
    Task stored = reply.resource(Task.class);
    assertThat(RunFixture.stage(stored)).isEqualTo("scheduled");
    assertThat(stored.getRestriction().getPeriod().getEnd().toInstant())
        .isEqualTo(Instant.parse("2027-01-14T19:00:00Z"));

    Task wordy =
        move.get()
            .setOwner(new Reference("Device/ours"))
            .setFor(new Reference("Patient/1"))
            .setReasonCode(new CodeableConcept().setText("Sepsis"));
    wordy
        .getRestriction()
        .setPeriod(
            new Period()
                .setStartElement(new DateTimeType(NOON))
                .setEndElement(new DateTimeType("2027-01-12T18:10:00Z")));
    assertThat(warnings(admin.post("Task", wordy)))
        .contains("Task.owner", "Task.for", "Task.reasonCode", "Task.restriction.period.end")
        .doesNotContain("period.start");
  }

  @ParameterizedTest
  @CsvSource({
    "EM, critical, false",
    "S, critical, false",
    "UR, stable, true",
    "2813003, stable, true",
    "R, stable, false"
  })
  void aStandardPriorityIsMapped(String code, String acuity, boolean warned) {
    Encounter run =
        RunFixture.near(PLAN, "kent")
            .setPriority(
                new CodeableConcept(
                    new Coding(
                        code.length() > 2
                            ? "https://nemsis.org/v3"
                            : "http://terminology.hl7.org/CodeSystem/v3-ActPriority",
                        code,
                        null)));
    assertThat(PatientFacts.of(run, (reference, field) -> "", LocalDate.EPOCH).acuity().code())
        .isEqualTo(acuity);
    assertThat(
            warnings(server.as("ems-" + PLAN).post("Encounter", run)).contains("routed as stable"))
        .isEqualTo(warned);
  }

  @Test
  void aSettingLetsADelayedDeclarationAct() {
    Observation late =
        Declare.diverting("kent").setEffective(new DateTimeType("2027-01-12T17:48:00Z"));
    assertThat(warnings(kent.post("Observation", late))).contains("history only");
    assertThat(Declare.shown(server, "kent")).endsWith("/open");
    try (TestServer patient = server.anotherNode(Map.of("headroom.declarations.window", "15m"))) {
      patient.as("ehr-kent").post("Observation", late).expect(201);
    }
    assertThat(Declare.shown(server, "kent")).isEqualTo("diverting/diverting");
  }

  @Test
  void whatAKindOfTaskUsesIsNotWarnedOf() {
    var scene = new Location();
    scene.setId("bridge");
    scene.getPosition().setLatitude(41.8).setLongitude(-71.4);
    Task drill =
        new Task()
            .setStatus(Task.TaskStatus.REQUESTED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.INCIDENT.concept())
            .setDescription("Bridge drill")
            .setLocation(new Reference("#bridge"));
    drill
        .addContained(scene)
        .getMeta()
        .addSecurity(
            "http://terminology.hl7.org/CodeSystem/v3-ActReason", "HTEST", "test health data");
    Client dispatch = server.as("dispatch-" + PLAN);
    Reply opened = dispatch.post("Task", MoveFixture.with(drill, "drill", new BooleanType(true)));
    assertThat(warnings(opened)).doesNotContain("Task.");

    Task casualty =
        new Task()
            .setStatus(Task.TaskStatus.REQUESTED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.CASUALTY.concept())
            .addPartOf(new Reference("Task/" + opened.id()))
            .setDescription("Trapped");
    casualty.getFor().getIdentifier().setValue("T-1");
    assertThat(
            warnings(
                dispatch.post(
                    "Task", MoveFixture.with(casualty, "triage", new CodeType("immediate")))))
        .contains("Task.description")
        .doesNotContain("Task.partOf", "Task.for");
  }
}
