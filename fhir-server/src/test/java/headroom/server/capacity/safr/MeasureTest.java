package headroom.server.capacity.safr;

import static headroom.server.capacity.intake.Beds.NOON;
import static headroom.server.capacity.intake.Beds.counts;
import static headroom.server.capacity.intake.Beds.csv;
import static headroom.server.capacity.intake.Beds.realFile;
import static headroom.server.capacity.intake.Beds.register;
import static headroom.server.capacity.intake.Beds.report;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.capacity.CapacityProfile;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Systems;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Patient;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeasureTest {
  private static final String SANER = "http://hl7.org/fhir/uv/saner/CodeSystem/MeasuredValues";

  private final TestServer server = TestServer.shared();
  private Client sender;

  @BeforeEach
  void oneFacility() {
    server.reset(TestServer.START);
    register(server, "north", Systems.NHSN, "123456789", Systems.CCN, "010001");
    sender = server.as("health-department");
  }

  @Test
  void aBundleIsStoredOnceAndLinked() {
    Bundle bundle = safr(group(Systems.LOINC, "112574-9", 4), group("urn:example", "sofas", 2));

    Reply first = sender.post("Bundle", bundle).expect(201);

    assertThat(first.header("Warning")).contains("urn:example|sofas");
    assertThat(sender.post("Bundle", bundle).expect(200).id()).isEqualTo(first.id());
    assertThat(sender.post("", bundle).expect(200).body()).contains(first.id());
    assertThat(counts(server, "")).containsExactly("north 112574-9=4");
    assertThat(sender.search(Observation.class, ""))
        .singleElement()
        .satisfies(
            report -> {
              assertThat(report.getEffectiveDateTimeType().getValue().toInstant()).isEqualTo(NOON);
              var original =
                  (Reference) report.getExtensionByUrl(CapacityProfile.ORIGINAL).getValue();
              assertThat(original.getReference()).isEqualTo("Bundle/" + first.id() + "/_history/1");
              assertThat(sender.get(original.getReference()).ok().body())
                  .contains("sofas", "urn:uuid:");
            });
  }

  @Test
  void theBallotFormNamesItsPlaceInAnExtension() {
    Bundle bundle =
        safr(
            group(Systems.SAFR_BALLOT, "NICUOccupied", 7),
            group(Systems.SAFR_BALLOT, "AdultICUUnoccupied", -999));
    MeasureReport report = measureReport(bundle).setType(MeasureReport.MeasureReportType.SUMMARY);
    report.addExtension(
        "http://hl7.org/fhir/us/davinci-deqm/StructureDefinition/extension-dataLocation",
        report.getSubject());
    report.setSubject(null).setReporter(null);

    sender.post("Bundle", bundle).expect(201);

    assertThat(counts(server, "")).containsExactly("north 112545-9=7");
  }

  @Test
  void aPutCorrectsTheSameTimeAndAddsAnother() {
    put(safr(group(Systems.LOINC, "112574-9", 4), group(Systems.LOINC, "112575-6", 20)))
        .expect(201);
    put(safr(group(Systems.LOINC, "112574-9", 5))).expect(200);
    assertThat(counts(server, "")).containsExactly("north 112574-9=5");

    Bundle later = safr(group(Systems.LOINC, "112574-9", 6));
    measureReport(later).setDateElement(new DateTimeType(TestServer.START));
    put(later).expect(200);
    put(later).expect(200);

    assertThat(counts(server, "")).containsExactly("north 112574-9=6");
    assertThat(counts(server, "at=" + NOON)).containsExactly("north 112574-9=5");
    assertThat(sender.search(Observation.class, "status=final")).hasSize(2);
  }

  @Test
  void aBareSanerReportIsReadAndCanBeWithdrawn() {
    var group = group(SANER, "Beds", 0);
    group
        .getPopulationFirstRep()
        .setCount(12)
        .getCode()
        .addCoding(new Coding(SANER, "numICUBeds", null));
    group
        .addPopulation()
        .setCount(13)
        .getCode()
        .addCoding(new Coding(SANER, "numICUBedsOcc", null));
    MeasureReport report = measureReport(safr(group)).setReporter(null);
    report.setSubject(
        new Reference().setIdentifier(new Identifier().setSystem(Systems.CCN).setValue("010001")));

    String id = sender.post("MeasureReport", report).expect(201).id();
    sender.post("MeasureReport", report).expect(200);
    assertThat(counts(server, "")).containsExactly("north icu-total=12", "north icu-occupied=13");

    sender
        .put(
            "MeasureReport/" + id,
            sender.read(MeasureReport.class, id).setStatus(MeasureReport.MeasureReportStatus.ERROR))
        .expect(200);
    assertThat(counts(server, "")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "123456789,555,registers one with PUT Location",
    "'\"count\":4','\"count\":-4',Bundle.entry[2].resource.group[0].population[0].count",
    "2027-01-12,2027-01-14,in the future",
    "112574-9,8867-4,no bed count",
    "collection,document,Bundle.type",
    "'\"resourceType\":\"Organization\"','\"resourceType\":\"Patient\"',Bundle.entry[0].resource"
  })
  void aBadBundleIsRefusedWhole(String good, String bad, String message) {
    String json = Client.json(safr(group(Systems.LOINC, "112574-9", 4)));

    assertThat(sender.post("Bundle", json.replace(good, bad)).expect(422).problem())
        .contains(message);
    assertThat(sender.search(Bundle.class, "")).isEmpty();
  }

  @Test
  void campusesThatShareANumberAreNeverGuessedBetween() {
    register(server, "annex", Systems.CCN, "010001");
    String byCcn =
        Client.json(safr(group(Systems.LOINC, "112574-9", 4)))
            .replace(Systems.NHSN, Systems.CCN)
            .replace("123456789", "010001");

    assertThat(sender.post("Bundle", byCcn).expect(422).problem()).contains("annex, north");
    sender.post("Bundle", byCcn.replace("\"main\"", "\"annex\"")).expect(201);
    assertThat(counts(server, "")).containsExactly("annex 112574-9=4");
  }

  @Test
  void ourOwnBundleReadsBackWithEachFiguresTime() {
    register(server, "south");
    sender
        .post(
            "Observation",
            report("south", "2027-01-12T09:00:00Z", "AdultICUUnoccupied", 2, "ed-holding", 0))
        .ok();
    sender.post("Observation", report("south", NOON, "ed-available", 3)).ok();
    String before = sender.get("Location/$capacity?_format=csv&facility=south").ok().body();
    String bundle = sender.get("Location/south/$safr").ok().body();

    server.reset(TestServer.START);
    register(server, "south");
    sender.get("Location/south/$safr").expect(404);
    sender.post("Bundle", bundle).expect(201);

    assertThat(sender.get("Location/$capacity?_format=csv&facility=south").body())
        .isEqualTo(before);
  }

  @Test
  void theRealSafrExampleIsRead() throws IOException {
    sender.post("Bundle", Files.readString(realFile("safr/bed-capacity-bundle.json"))).expect(201);

    assertThat(csv(sender.get("Location/$capacity?_format=csv"), "facility", "value", "time"))
        .hasSize(73)
        .containsOnly("north 0 2025-03-05T13:15:00Z");
  }

  @Test
  void theRealSanerFilesAreRead() throws IOException {
    sender.put("Organization/X410007", saner("Organization-X410007")).expect(201);
    sender.put("Location/Loc-X410007", saner("Location-Loc-X410007")).expect(201);
    sender.post("Bundle", saner("Bundle-X140008")).expect(201);
    sender.post("Bundle", saner("Bundle-X140008-measureReports")).expect(201);
    sender.post("MeasureReport", saner("MeasureReport-FHIR-461")).expect(422);
    register(server, "Loc-Org-1065");
    sender.post("MeasureReport", saner("MeasureReport-FHIR-461")).expect(201);

    assertThat(
            csv(
                sender.get(
                    "Location/$capacity?_format=csv&figure=numTotBeds,numBedsOcc&facility=Loc-Org-1065,Loc-X140008"),
                "facility",
                "value",
                "time"))
        .containsExactly(
            "Loc-Org-1065 10 2020-04-06T04:59:59Z", "Loc-Org-1065 2 2020-04-06T04:59:59Z",
            "Loc-X140008 219 2020-05-15T05:00:00Z", "Loc-X140008 43 2020-05-15T05:00:00Z");
  }

  private static String saner(String name) throws IOException {
    return Files.readString(realFile("saner/" + name + ".json"));
  }

  private Reply put(Bundle bundle) {
    return sender.put("Bundle/daily", bundle.setId("daily"));
  }

  /** A report of the whole of today, made at noon. */
  private static Bundle safr(MeasureReport.MeasureReportGroupComponent... groups) {
    var bundle = new Bundle().setType(Bundle.BundleType.COLLECTION);
    Reference organization =
        add(
            bundle,
            new Organization()
                .addIdentifier(new Identifier().setSystem(Systems.NHSN).setValue("123456789")));
    Reference location =
        add(bundle, new Location().setManagingOrganization(organization).setId("main"));
    add(
        bundle,
        new MeasureReport()
            .setStatus(MeasureReport.MeasureReportStatus.COMPLETE)
            .setType(MeasureReport.MeasureReportType.INDIVIDUAL)
            .setMeasure("urn:example:beds")
            .setSubject(location)
            .setReporter(organization)
            .setDateElement(new DateTimeType("2027-01-12T12:00:00-05:00"))
            .setPeriod(
                new Period()
                    .setStartElement(new DateTimeType("2027-01-12"))
                    .setEndElement(new DateTimeType("2027-01-12")))
            .setGroup(List.of(groups)));
    return bundle;
  }

  private static Reference add(Bundle bundle, Resource resource) {
    return new Reference(
        bundle
            .addEntry()
            .setResource(resource)
            .setFullUrl("urn:uuid:" + UUID.randomUUID())
            .getFullUrl());
  }

  private static MeasureReport measureReport(Bundle bundle) {
    return (MeasureReport) bundle.getEntry().get(2).getResource();
  }

  private static MeasureReport.MeasureReportGroupComponent group(
      String system, String code, int count) {
    var group =
        new MeasureReport.MeasureReportGroupComponent()
            .setCode(new CodeableConcept(new Coding(system, code, null)));
    group
        .addPopulation()
        .setCount(count)
        .getCode()
        .addCoding(new Coding(Systems.MEASURE_POPULATION, "initial-population", null));
    return group;
  }

  @Test
  void aReportInErrorTakesBackItsCountsWhateverItsNewDate() {
    Bundle bundle = safr(group(Systems.LOINC, "112574-9", 4));
    put(bundle).expect(201);

    measureReport(bundle)
        .setStatus(MeasureReport.MeasureReportStatus.ERROR)
        .setDateElement(new DateTimeType(TestServer.START));
    put(bundle).expect(200);

    assertThat(counts(server, "")).isEmpty();
  }

  @Test
  void aPostedErrorTakesBackTheReportWithItsIdentifierAndItsRenewals() {
    MeasureReport report = today(4);
    sender.post("MeasureReport", report).expect(201);
    server.advanceClock("2027-01-12T18:20:00Z");
    sender.post("MeasureReport", report).expect(201);

    sender
        .post("MeasureReport", report.setStatus(MeasureReport.MeasureReportStatus.ERROR))
        .expect(201);

    assertThat(counts(server, "")).isEmpty();
  }

  @Test
  void aLateRetryUndoesNoCorrection() {
    var early = new DateTimeType("2027-01-12T16:00:00Z");
    MeasureReport first = today(50).setDateElement(early);
    String id = sender.post("MeasureReport", first).expect(201).id();
    sender.put("MeasureReport/" + id, today(5).setDateElement(early).setId(id)).expect(200);
    sender.post("MeasureReport", first).expect(200);
    assertThat(counts(server, "")).containsExactly("north 112574-9=5");

    MeasureReport error = first.copy().setStatus(MeasureReport.MeasureReportStatus.ERROR);
    sender.post("MeasureReport", error).ok();
    sender.post("MeasureReport", today(7).setDateElement(new DateTimeType(NOON))).ok();
    sender.post("MeasureReport", error).ok();
    assertThat(counts(server, "")).containsExactly("north 112574-9=7");
  }

  @Test
  void aCountThatReturnsOrIsConfirmedLaterIsNoResend() {
    for (int count : new int[] {5, 3, 5}) {
      sender.post("MeasureReport", today(count)).expect(201);
    }
    assertThat(counts(server, "")).containsExactly("north 112574-9=5");

    server.advanceClock("2027-01-12T18:05:00Z");
    sender.post("MeasureReport", today(5)).expect(200);
    server.advanceClock("2027-01-12T19:00:00Z");
    sender.post("MeasureReport", today(5)).expect(201);
    assertThat(csv(sender.get("Location/$capacity?_format=csv"), "time"))
        .containsExactly("2027-01-12T19:00:00Z");
  }

  @Test
  void cluesThatNameDifferentFacilitiesAreRefused() {
    register(server, "south", Systems.CCN, "010002");
    MeasureReport report = today(4);
    report.getSubject().getIdentifier().setSystem(Systems.CCN).setValue("010002");
    assertThat(sender.post("MeasureReport", report).expect(422).problem())
        .contains("south", "north");

    report.getSubject().setReference(null).getIdentifier().setValue("019999");
    report.getReporter().getIdentifier().setSystem(Systems.CCN).setValue("010001");
    assertThat(sender.post("MeasureReport", report).expect(422).problem())
        .contains("unknown facility");
  }

  @Test
  void noPatientRidesAlongAsAContainedResource() {
    Bundle bundle = safr(group(Systems.LOINC, "112574-9", 4));
    measureReport(bundle)
        .addEvaluatedResource(new Reference("#p"))
        .addContained(new Patient().setActive(true).setId("p"));

    assertThat(sender.post("Bundle", bundle).expect(422).problem()).contains("Patient");
  }

  /** A bare report with an identifier and no date, whose time is that of its receipt. */
  private static MeasureReport today(int count) {
    return measureReport(safr(group(Systems.LOINC, "112574-9", count)))
        .setReporter(null)
        .setDateElement(null)
        .setSubject(new Reference("Location/north"))
        .addIdentifier(new Identifier().setSystem("urn:reports").setValue("daily"));
  }
}
