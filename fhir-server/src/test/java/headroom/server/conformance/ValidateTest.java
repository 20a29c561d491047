package headroom.server.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.capacity.CapacityReport;
import headroom.profiles.status.StatusDeclaration;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.movement.runs.RunFixture;
import headroom.terminology.Canonical;
import headroom.terminology.EdStatus;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import headroom.terminology.ObservationCode;
import headroom.terminology.Systems;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ValidateTest {
  private static final TestServer server = TestServer.shared();
  private static final Instant NOW = Instant.parse(TestServer.START);
  private static final Figure BEDS = Figures.byCode("ed-available").orElseThrow();
  private final Client admin = server.as("admin");

  @BeforeAll
  static void start() {
    server.reset(TestServer.START, "rhode-island");
  }

  static Stream<Named<Resource>> good() {
    return Stream.of(
        sample("report", report(), same -> {}),
        sample("zero", report(), each -> each.getComponentFirstRep().setValue(new IntegerType(0))),
        sample(
            "quantity", report(), each -> each.getComponentFirstRep().setValue(new Quantity(4.0))),
        sample(
            "LOINC",
            report(),
            each ->
                each.getComponentFirstRep()
                    .setCode(Figures.byCode("112574-9").orElseThrow().concept())),
        sample(
            "unknown count",
            report(),
            each ->
                each.getComponentFirstRep()
                    .setValue(null)
                    .setDataAbsentReason(concept(Systems.DATA_ABSENT_REASON, "unknown"))),
        sample(
            "local coding too",
            report(),
            each ->
                each.getCode()
                    .addCoding()
                    .setSystem("https://hospital.example/codes")
                    .setCode("beds")),
        sample("single figure", figure(), same -> {}),
        sample("declaration", declaration(), same -> {}),
        sample(
            "plan's status",
            declaration(),
            each ->
                each.setValue(concept(Canonical.codeSystem("rhode-island-status"), "accepting"))),
        sample("run", run(), same -> {}),
        sample("facility", facility(), same -> {}));
  }

  static Stream<Named<Resource>> bad() {
    return Stream.of(
        sample(
            "negative",
            report(),
            each -> each.getComponentFirstRep().setValue(new IntegerType(-1))),
        sample(
            "fraction", report(), each -> each.getComponentFirstRep().setValue(new Quantity(1.5))),
        sample(
            "percentage",
            report(),
            each -> each.getComponentFirstRep().setValue(new Quantity(80).setUnit("%"))),
        sample(
            "text count",
            report(),
            each -> each.getComponentFirstRep().setValue(new StringType("4"))),
        sample("no count", report(), each -> each.getComponentFirstRep().setValue(null)),
        sample(
            "unknown figure",
            report(),
            each -> each.getComponentFirstRep().setCode(concept(Figure.SYSTEM, "sofas"))),
        sample(
            "other LOINC",
            report(),
            each -> each.getComponentFirstRep().setCode(concept(Systems.LOINC, "8867-4"))),
        sample(
            "figure twice",
            report(),
            each -> each.addComponent(each.getComponentFirstRep().copy())),
        sample("no figures", report(), each -> each.setComponent(null)),
        sample("no time", report(), each -> each.setEffective(null)),
        sample("date only", report(), each -> each.setEffective(new DateTimeType("2027-01-11"))),
        sample("no subject", report(), each -> each.setSubject(null)),
        sample("no status", report(), each -> each.setStatus(null)),
        sample("negative figure", figure(), each -> each.setValue(new IntegerType(-2))),
        sample(
            "unknown kind",
            figure(),
            each -> each.setCode(concept(ObservationCode.SYSTEM, "weather"))),
        sample("no value", declaration(), each -> each.setValue(null)),
        sample(
            "uncoded value",
            declaration(),
            each -> each.setValue(new CodeableConcept().setText("open"))),
        sample(
            "unknown status",
            declaration(),
            each -> each.setValue(concept(Canonical.codeSystem("rhode-island-status"), "ajar"))),
        sample(
            "unknown plan",
            declaration(),
            each -> each.setValue(concept(Canonical.codeSystem("atlantis-status"), "open"))),
        sample(
            "unknown component",
            declaration(),
            each -> each.getComponentFirstRep().setCode(BEDS.concept())),
        sample(
            "reason twice",
            declaration(),
            each -> each.addComponent(each.getComponentFirstRep().copy())),
        sample(
            "unknown need",
            declaration(),
            each ->
                each.addComponent()
                    .setCode(ObservationCode.AFFECTS.concept())
                    .setValue(concept(Canonical.codeSystem("need"), "mri"))),
        sample("not in the field", run(), each -> each.getClass_().setCode("IMP")),
        sample(
            "unknown acuity",
            run(),
            each -> each.setPriority(concept(Canonical.codeSystem("acuity"), "fine"))),
        sample("age in words", run(), each -> RunFixture.with(each, "age", new StringType("old"))),
        sample(
            "misspelt extension", run(), each -> RunFixture.with(each, "agee", new IntegerType(4))),
        sample("no name", facility(), each -> each.setName(null)),
        sample("off the globe", facility(), each -> each.getPosition().setLatitude(91)),
        sample(
            "empty identifier", facility(), each -> each.addIdentifier().setSystem(Systems.CCN)));
  }

  @ParameterizedTest
  @MethodSource("good")
  void theValidatorAndAWriteBothAccept(Resource sample) {
    assertThat(FullValidator.faults(sample)).isEmpty();
    assertThat(errors(validate("", sample))).isEmpty();
    admin.post(sample.fhirType(), sample).expect(201);
  }

  @ParameterizedTest
  @MethodSource("bad")
  void theValidatorAndAWriteBothRefuse(Resource sample) {
    assertThat(FullValidator.faults(sample)).isNotEmpty();
    assertThat(errors(validate("", sample))).isNotEmpty();
    admin.post(sample.fhirType(), sample).expect(422);
  }

  @Test
  void acceptsTheOtherSpellingsThatAWriteAccepts() {
    Observation report = report();
    report
        .getComponentFirstRep()
        .setCode(concept(Systems.SAFR_BALLOT, "BurnOccupied"))
        .setValue(new IntegerType(-999));

    assertThat(errors(validate("", report))).isEmpty();
    admin.post("Observation", report).expect(201);
  }

  @Test
  void appliesTheChecksThatNoProfileCanState() {
    assertThat(
            errors(validate("", report().setEffective(new DateTimeType("2028-01-01T00:00:00Z")))))
        .singleElement()
        .asString()
        .contains("future");
  }

  @Test
  void checksEachEntryOfATransaction() {
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (Observation entry : List.of(report(), figure().setValue(new IntegerType(-1)))) {
      bundle
          .addEntry()
          .setFullUrl("urn:uuid:" + UUID.randomUUID())
          .setResource(entry)
          .getRequest()
          .setMethod(Bundle.HTTPVerb.POST)
          .setUrl("Observation");
    }

    assertThat(errors(validate("", bundle)))
        .isNotEmpty()
        .allMatch(error -> error.contains("entry[1]"));
  }

  @Test
  void aModeTriesTheWriteAndStoresNothing() {
    Observation closing = declaration().setValue(EdStatus.CLOSED.concept());
    var wrapped = new Parameters().addParameter("mode", new CodeType("create"));
    wrapped.addParameter().setName("resource").setResource(closing);

    assertThat(errors(server.as("ehr-kent").post("Observation/$validate", wrapped))).isEmpty();
    assertThat(admin.search(Location.class, "ed-status=closed")).isEmpty();
    assertThat(errors(server.as("ehr-newport").post("Observation/$validate", wrapped))).hasSize(1);
    assertThat(
            errors(validate("?mode=create", declaration().setValue(EdStatus.DIVERTING.concept()))))
        .singleElement()
        .asString()
        .contains("authorized-by");
    Location kent = admin.read(Location.class, "kent");
    assertThat(
            errors(admin.post("Location/kent/$validate?mode=update", kent.copy().setName("Other"))))
        .isEmpty();
    assertThat(admin.read(Location.class, "kent").getName()).isEqualTo(kent.getName());
  }

  @Test
  void reportsOnWhatAWriteCouldNotEvenParse() {
    String misspelt = Client.json(report()).replace("valueInteger", "valueInt");
    String xml =
        FhirContext.forR4Cached()
            .newXmlParser()
            .encodeResourceToString(figure().setValue(new IntegerType(-3)));

    assertThat(errors(admin.post("Observation/$validate", misspelt)))
        .anyMatch(error -> error.contains("valueInt"));
    assertThat(errors(admin.send("POST", "Observation/$validate", "application/fhir+xml", xml)))
        .anyMatch(error -> error.contains("negative"));
  }

  @Test
  void checksANamedProfileAsWell() {
    assertThat(errors(validate("?profile=" + Canonical.structure("status-declaration"), report())))
        .isNotEmpty();
    assertThat(validate("?profile=urn:none", report()).expect(400).problem()).contains("urn:none");
    Observation national = report();
    national.getMeta().addProfile("http://example.org/StructureDefinition/national");
    assertThat(errors(validate("", national))).isEmpty();
  }

  @Test
  void refusesWhatItCannotValidate() {
    admin.post("Observation/$validate", "{\"resourceType\": ").expect(400);
    admin.post("Observation/$validate", "").expect(400);
    admin.post("Observation/$validate", facility()).expect(400);
    validate("?mode=delete", report()).expect(400);
    validate("?mode=update", report()).expect(400);
    admin.post("Location/$validate", " ".repeat(3 << 20) + Client.json(facility())).expect(413);
  }

  private Reply validate(String query, Resource resource) {
    return admin.post(resource.fhirType() + "/$validate" + query, resource);
  }

  private static List<String> errors(Reply reply) {
    return reply.expect(200).resource(OperationOutcome.class).getIssue().stream()
        .filter(issue -> List.of("error", "fatal").contains(issue.getSeverity().toCode()))
        .map(issue -> issue.getExpression() + " " + issue.getDiagnostics())
        .toList();
  }

  private static <R extends Resource> Named<Resource> sample(
      String name, R resource, Consumer<R> change) {
    change.accept(resource);
    return named(name, resource);
  }

  private static Observation report() {
    return new CapacityReport(NOW, Map.of(BEDS, 4)).toObservation("kent");
  }

  private static Observation figure() {
    return report().setComponent(null).setCode(BEDS.concept()).setValue(new IntegerType(4));
  }

  private static Observation declaration() {
    return new StatusDeclaration(
            List.of(EdStatus.OPEN.coding()), null, "Beds freed", null, List.of(), null, null, null)
        .toObservation("kent");
  }

  private static Encounter run() {
    return RunFixture.with(RunFixture.scene(41.8, -71.4), "plan", new CodeType("rhode-island"));
  }

  private static Location facility() {
    var location = new Location().setName("Sample Hospital");
    location.getPosition().setLatitude(41.8).setLongitude(-71.4);
    return location;
  }

  private static CodeableConcept concept(String system, String code) {
    return new CodeableConcept(new Coding(system, code, null));
  }
}
