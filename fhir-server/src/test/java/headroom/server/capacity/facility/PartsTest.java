package headroom.server.capacity.facility;

import static headroom.server.capacity.intake.Beds.NOON;
import static headroom.server.capacity.intake.Beds.report;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.diversion.plans.PlanLoader;
import headroom.server.movement.runs.RunFixture;
import headroom.subscriptions.FreshCounts;
import headroom.terminology.Figures;
import headroom.terminology.Systems;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** A hospital's own EDs, wards and beds. */
class PartsTest {
  private static final String BEDS = "beds-available";
  private static final String STALE = "2027-01-12T08:00:00Z";
  private static final String STATES = "http://terminology.hl7.org/CodeSystem/v2-0116";

  private final TestServer server = TestServer.shared();
  private Client kent;
  private Client admin;

  @BeforeEach
  void rhodeIsland() {
    server.reset(TestServer.START, "rhode-island");
    kent = server.as("ehr-kent");
    admin = server.as("admin");
  }

  private static Location place(String id, String shape, String within) {
    var location = new Location().setName(id);
    location.setId(id);
    location.addIdentifier().setSystem("https://kent.example/places").setValue(id);
    if (shape != null) {
      location.getPhysicalType().addCoding().setSystem(Systems.PHYSICAL_TYPE).setCode(shape);
    }
    return within == null ? location : location.setPartOf(new Reference("Location/" + within));
  }

  private static Location ed(String id) {
    return place(id, null, "kent")
        .addType(new CodeableConcept(new Coding(Systems.ROLE_CODE, "ER", null)));
  }

  private static Reply put(Client client, Location location) {
    return client.put("Location/" + location.getIdPart(), location);
  }

  private void wards(String... ids) {
    Arrays.stream(ids).forEach(id -> put(kent, place(id, "wa", "kent")).expect(201));
  }

  private String count(String place, String at, int beds) {
    return kent.post("Observation", report(place, at, BEDS, beds)).expect(201).id();
  }

  private List<String> facilities() {
    return Beds.csv(admin.get("Location/$capacity?_format=csv&figure=" + BEDS), "facility");
  }

  /** Kent's count as value, freshness, units in the sum and silent units. */
  private String sum() {
    return Beds.csv(
            admin.get("Location/$capacity?_format=csv&facility=kent&figure=" + BEDS),
            "value",
            "reporting",
            "summed_units",
            "silent_units")
        .get(0);
  }

  private List<String> found(String query) {
    return admin.search(Location.class, query).stream().map(Location::getIdPart).toList();
  }

  @Test
  void partsHomesAndVehiclesAreFoundButAreNoFacilities() {
    List<String> before = facilities();
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (Location part :
        List.of(
            place("bed", "bd", "ward").setOperationalStatus(new Coding(STATES, "U", null)),
            place("ward", "wa", "kent"),
            ed("ed"))) {
      bundle
          .addEntry()
          .setResource(part)
          .getRequest()
          .setMethod(Bundle.HTTPVerb.PUT)
          .setUrl("Location/" + part.getIdPart());
    }
    kent.post("", bundle).ok();
    for (Location other :
        List.of(
            place("home", "ho", null),
            place("van", "ve", "kent"),
            place("county", "jdn", null),
            place("lost", "wa", null))) {
      assertThat(put(admin, other).expect(201).header("Warning")).contains("no facility");
      admin.post("Observation", report(other.getIdPart(), NOON, BEDS, 1)).expect(422);
    }
    kent.post("Observation", report("bed", NOON, BEDS, 1)).expect(422);
    count("kent", NOON, 10);
    count("ed", "2027-01-12T17:30:00Z", 10);

    assertThat(facilities()).isEqualTo(before);
    assertThat(Beds.csv(admin.get("Location/$capacity?_format=csv&totals-only=true"), "value"))
        .containsExactly("10");
    assertThat(server.bean(RegisteredSites.class).snapshot().get())
        .hasSameSizeAs(found("plan=rhode-island"));
    assertThat(found("partof=Location/kent")).containsExactlyInAnyOrder("ward", "ed", "van");
    assertThat(found("partof:Location.partof=kent&operational-status=U")).containsExactly("bed");
    admin.get("Location/$capacity?facility=ed").expect(422);
    admin.get("Location/ed/$safr").expect(422);

    put(admin, place("clinic", null, "county")).expect(201);
    assertThat(put(admin, place("campus", "si", "kent")).expect(201).header("Warning"))
        .contains("a facility of its own");
    assertThat(facilities()).contains("clinic", "campus");
  }

  @Test
  void unitsAreSummedUntilTheHospitalHasAFreshCountOfItsOwn() {
    wards("a", "b", "c", "icu");
    put(kent, place("a-bay", null, "a")).ok();
    count("kent", STALE, 50);
    count("a-bay", NOON, 2);
    count("c", STALE, 9);
    assertThat(sum()).isEqualTo("2 fresh 1 3");
    count("a", NOON, 5);
    String b = count("b", NOON, 3);
    kent.post("Observation", report("icu", NOON, "icu-available", 1)).ok();
    assertThat(sum()).isEqualTo("8 fresh 2 1");
    assertThat(admin.get("Location/$capacity?facility=kent").ok().body())
        .contains("\"summed\"", "\"silent-units\"", "Observation/" + b);
    FreshCounts routing = server.bean(FreshCounts.class);
    assertThat(routing.of(BEDS, List.of("kent"), Instant.parse(TestServer.START))).isEmpty();

    put(kent, place("c", "wa", "kent").setOperationalStatus(new Coding(STATES, "C", null))).ok();
    assertThat(kent.post("Observation", report("c", NOON, BEDS, 7)).ok().header("Warning"))
        .contains("closed");
    assertThat(sum()).isEqualTo("8 fresh 2 0");
    assertThat(
            routing.of(BEDS, List.of("kent"), Instant.parse(TestServer.START)).get("kent").value())
        .isEqualTo(8);

    String own = count("kent", "2027-01-12T16:00:00Z", 6);
    assertThat(Beds.counts(server, "figure=" + BEDS)).containsExactly("kent beds-available=6");
    kent.patch("Observation/" + own, RunFixture.status("entered-in-error")).ok();
    assertThat(Beds.counts(server, "at=2027-01-12T17:30:00Z&figure=" + BEDS))
        .containsExactly("kent beds-available=8");
    assertThat(
            Beds.csv(
                admin.get(
                    "Location/$capacity-series?_format=csv&interval=1d&start="
                        + NOON
                        + "&figure="
                        + BEDS),
                "value",
                "summed"))
        .containsExactly("8 1");
    server.advanceClock("2027-01-12T23:00:00Z");
    assertThat(sum()).isEqualTo("8 stale 2 1");
  }

  @Test
  void aReportAboutAUnitNeverPassesForTheHospitals() {
    wards("ward");
    put(kent, ed("ed")).ok();
    count("kent", NOON, 10);
    Observation focused =
        report("kent", "2027-01-12T17:30:00Z", BEDS, 2).addFocus(new Reference("Location/ward"));
    Observation stored = kent.post("Observation", focused).expect(201).resource(Observation.class);
    assertThat(stored.getSubject().getReference()).isEqualTo("Location/ward");
    kent.put(
            "Observation/" + stored.getIdPart(),
            focused
                .copy()
                .setStatus(Observation.ObservationStatus.ENTEREDINERROR)
                .setId(stored.getIdPart()))
        .ok();
    for (Reference focus :
        List.of(
            new Reference("Location/miriam"),
            new Reference("Location/unknown"),
            new Reference().setDisplay("4 West"))) {
      assertThat(
              kent.post("Observation", report("kent", NOON, BEDS, 2).addFocus(focus))
                  .expect(422)
                  .problem())
          .startsWith("Observation.focus");
    }

    var measure =
        new MeasureReport()
            .setStatus(MeasureReport.MeasureReportStatus.COMPLETE)
            .setSubject(new Reference("#ward"))
            .setDateElement(new DateTimeType("2027-01-12T17:40:00Z"))
            .setReporter(
                new Reference()
                    .setIdentifier(admin.read(Location.class, "kent").getIdentifierFirstRep()));
    measure
        .addGroup()
        .setCode(Figures.parse(BEDS).orElseThrow().concept())
        .addPopulation()
        .setCount(3);
    kent.post("MeasureReport", measure.copy().addContained(place("ward", "wa", null))).expect(201);
    kent.post(
            "MeasureReport",
            measure.copy().setSubject(new Reference("#new")).addContained(place("new", "wa", null)))
        .expect(422);
    assertThat(kent.search(Observation.class, "subject=Location/ward&status=final")).hasSize(1);
    assertThat(Beds.counts(server, "")).containsExactly("kent beds-available=10");

    kent.post("Observation", Declare.diverting("kent").addFocus(new Reference("Location/ward")))
        .expect(422);
    kent.post("Observation", Declare.diverting("ward")).expect(422);
    assertThat(Declare.shown(server, "kent")).endsWith("/open");
    kent.post("Observation", Declare.diverting("ed")).expect(201);
    assertThat(Declare.shown(server, "kent")).endsWith("/diverting");
    put(kent, ed("childrens-ed")).ok();
    kent.post("Observation", Declare.diverting("ed")).expect(422);
    assertThat(kent.post("Encounter", RunFixture.arrival("ed")).expect(201).body())
        .contains("Location/kent");
  }

  @Test
  void aHospitalKeepsItsOwnPartsAndNoOthers() {
    wards("ward");
    put(kent, place("room", "ro", "ward")).ok();
    Client miriam = server.as("ehr-miriam");
    put(miriam, place("theirs", "wa", "kent")).expect(403);
    put(miriam, place("ward", "wa", "miriam")).expect(403);
    put(kent, place("ward", "wa", "miriam")).expect(403);
    put(kent, place("new", null, null)).expect(403);
    put(kent, place("new", "si", "kent")).expect(403);
    put(kent, place("miriam", "wa", "kent")).expect(403);
    miriam.post("Observation", report("ward", NOON, BEDS, 1)).expect(403);
    put(
            kent,
            place("new", "wa", "kent")
                .addIdentifier(admin.read(Location.class, "miriam").getIdentifierFirstRep()))
        .expect(422);
    put(kent, place("ward", "wa", "room")).expect(403);
    assertThat(put(admin, place("ward", "wa", "room")).expect(422).problem())
        .contains("within itself");
    put(admin, place("new", null, "unknown")).expect(422);

    put(admin, place("ward", "wa", "miriam")).ok();
    put(kent, place("room", "ro", "ward")).expect(403);
    put(miriam, place("room", "ro", "ward").setName("Ours now")).ok();
  }

  @Test
  void aRuleActsOnlyOnASumWithNoSilentUnit() {
    server
        .bean(PlanLoader.class)
        .load(
            Plans.parse(
                "crowding.yaml",
                """
        plan: crowding
        title: Crowding
        zone: America/New_York
        facilities:
          general: {name: General, position: [41.0, -71.0]}
        statuses:
          open: {effective: open}
        modes:
          crowded: {start: automatic, when: {figure: ed-holding, from: 10}, ends: {after: 1h}}
        """),
            "admin");
    List.of("a", "b", "c").forEach(id -> put(admin, place(id, null, "general")).ok());
    admin.post("Observation", report("a", NOON, "ed-holding", 6)).ok();
    admin.post("Observation", report("b", NOON, "ed-holding", 6)).ok();
    assertThat(admin.search(Flag.class, "status=active")).isEmpty();
    admin.post("Observation", report("c", NOON, "ed-holding", 0)).ok();
    assertThat(admin.search(Flag.class, "status=active")).hasSize(1);
  }

  /**
   * The first release stored these elements without indexing them, and took every Location for a
   * facility.
   */
  @Test
  void locationsOfTheFirstReleaseAreSortedAndFound() throws IOException {
    Map<String, String> stored =
        Map.of(
            "ward",
            "\"partOf\":{\"reference\":\"Location/kent\"}",
            "a-bay",
            "\"partOf\":{\"reference\":\"Location/ward\"},\"operationalStatus\":{\"system\":\""
                + STATES
                + "\",\"code\":\"U\"}",
            "home",
            "\"physicalType\":{\"coding\":[{\"code\":\"ho\"}]}",
            "orphan",
            "\"partOf\":{\"reference\":\"Location/gone\"}");
    stored.keySet().forEach(id -> Beds.register(server, id));
    admin.post("Observation", report("ward", NOON, BEDS, 4)).ok();
    JdbcClient jdbc = server.bean(JdbcClient.class);
    Stream.concat(
            stored.entrySet().stream(),
            Stream.of(Map.entry("miriam", "\"partOf\":{\"reference\":\"Organization/gone\"}")))
        .forEach(
            each ->
                jdbc.sql(
                        "update hfj_res_ver set res_text_vc = left(res_text_vc, -1) || ',' || ? || '}' where res_id = (select res_id from hfj_resource where res_type = 'Location' and fhir_id = ?)")
                    .params(each.getValue(), each.getKey())
                    .update());
    jdbc.sql(
            "drop table part, location_to_sort;"
                + new ClassPathResource("db/migration/V16__parts.sql")
                    .getContentAsString(StandardCharsets.UTF_8))
        .update();
    assertThat(found("partof=kent")).isEmpty();

    server.bean(LocationUpgrade.class).start();

    assertThat(found("partof=kent")).containsExactly("ward");
    assertThat(found("partof=ward&operational-status=U")).containsExactly("a-bay");
    assertThat(admin.read(Location.class, "ward").getMeta().getVersionId()).isEqualTo("1");
    assertThat(facilities()).contains("orphan").doesNotContain("ward", "a-bay", "home");
    assertThat(sum()).isEqualTo("4 fresh 1 0");
    assertThat(admin.read(Location.class, "orphan").getPartOf().getDisplay())
        .isEqualTo("Location/gone");
    Declare.post(server, Declare.diverting("miriam")).expect(201);
  }
}
