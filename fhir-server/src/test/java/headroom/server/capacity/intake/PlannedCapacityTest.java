package headroom.server.capacity.intake;

import static headroom.server.capacity.intake.Beds.NOON;
import static headroom.server.capacity.intake.Beds.counts;
import static headroom.server.capacity.intake.Beds.csv;
import static headroom.server.capacity.intake.Beds.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.access.Samples;
import headroom.server.diversion.plans.PlanLoader;
import headroom.server.storage.database.Database;
import headroom.terminology.Canonical;
import headroom.terminology.ObservationCode;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Capacity where it meets plans, statuses and hospitals' own logins. */
class PlannedCapacityTest {
  private static final String CROWDING =
      """
      plan: crowding
      title: Crowding
      zone: America/New_York
      facilities:
        general: {name: General, position: [41.0, -71.0]}
      statuses:
        open: {effective: open}
      modes:
        crowded:
          start: automatic
          when: {figure: ed-holding, from: 10}
          ends: {after: 1h}
      """;

  private final TestServer server = TestServer.shared();
  private Client kent;

  @BeforeEach
  void rhodeIsland() {
    server.reset(TestServer.START, "rhode-island");
    kent = server.as("ehr-kent");
  }

  @Test
  void aHospitalReportsOnlyForItselfByEveryRoute() {
    Client miriam = server.as("ehr-miriam");
    String id = kent.post("Observation", report("kent", NOON, "ed-available", 3)).id();
    Bundle safr = kent.get("Location/kent/$safr").ok().resource(Bundle.class);
    safr.setId("daily");
    kent.put("Bundle/daily", safr).expect(201);
    miriam.post("Observation", report("miriam", NOON, "ed-available", 1)).expect(201);
    String file =
        "facility,time,ed-available\nmiriam,2027-01-12 12:30,8\nkent,2027-01-12 12:30,9\n";

    miriam.post("Observation", report("kent", NOON, "ed-available", 9)).expect(403);
    miriam
        .put("Observation/" + id, report("miriam", NOON, "ed-available", 9).setId(id))
        .expect(403);
    miriam.post("Bundle", safr).expect(403);
    miriam
        .put(
            "Bundle/daily",
            miriam.get("Location/miriam/$safr").resource(Bundle.class).setId("daily"))
        .expect(403);
    miriam.send("POST", "$import-beds", "text/csv", file).expect(403);
    miriam.send("POST", "$import-facilities", "text/csv", "id,name\nx,X\n").expect(403);

    assertThat(counts(server, "")).containsExactly("kent ed-available=3", "miriam ed-available=1");
  }

  @Test
  void anImportReadsTimesInThePlansZone() {
    kent.send(
            "POST",
            "$import-beds",
            "text/csv",
            "facility,time,ed-available\nkent,2027-01-12 12:00,9\n")
        .ok();

    assertThat(csv(kent.get("Location/$capacity?_format=csv&facility=kent"), "time"))
        .containsExactly(NOON);
  }

  @Test
  void statusIsGivenNowAndAsOfAPastInstant() {
    server.advanceClock("2027-01-12T19:00:00Z");
    declare("diverting");
    server.advanceClock("2027-01-12T19:10:00Z");
    String again = declare("diverting");
    assertThat(kent.get("Observation/$lastn?subject=kent").entries(Observation.class))
        .map(Observation::getIdPart)
        .containsExactly(again);
    server.advanceClock("2027-01-12T19:30:00Z");
    declare("accepting");

    assertThat(status("")).containsExactly("open", "accepting", "2027-01-12T19:30:00Z");
    assertThat(status("&at=2027-01-12T19:29:59Z"))
        .containsExactly("diverting", "diverting", "2027-01-12T19:00:00Z");
    assertThat(status("&at=2027-01-12T18:30:00Z"))
        .containsExactly("open", "accepting", TestServer.START);
  }

  @Test
  void aPlanSelectsItsDepartmentsAndNotItsControlCentres() {
    assertThat(csv(kent.get("Location/$capacity?_format=csv&plan=rhode-island"), "facility"))
        .contains("kent")
        .doesNotContain("metro-control");
    assertThat(
            csv(
                kent.get("Location/$capacity?_format=csv&plan=rhode-island&group=south"),
                "facility"))
        .containsExactly("kent", "newport", "rhode-island-hospital", "south-county", "westerly");
  }

  @Test
  void onlyAFreshLatestCountSetsOffARule() {
    server.bean(PlanLoader.class).load(Plans.parse("crowding.yaml", CROWDING), "admin");
    Client state = server.as("health-department");

    state.post("Observation", report("general", "2027-01-01T00:00:00Z", "ed-holding", 30)).ok();
    String current = state.post("Observation", report("general", NOON, "ed-holding", 2)).id();
    state.post("Observation", report("general", "2027-01-12T16:00:00Z", "ed-holding", 12)).ok();
    assertThat(state.search(Flag.class, "status=active")).isEmpty();

    state
        .put(
            "Observation/" + current,
            state.read(Observation.class, current).setStatus(ObservationStatus.ENTEREDINERROR))
        .ok();
    assertThat(state.search(Flag.class, "status=active")).hasSize(1);
  }

  @Test
  void aTransactionLeavesThePlanFreeUntilItsLastWriteAndItsReadsSeeWhatTheRulesDid()
      throws SQLException {
    server.bean(PlanLoader.class).load(Plans.parse("crowding.yaml", CROWDING), "admin");
    Bundle bundle =
        Samples.bundle(
            Bundle.BundleType.TRANSACTION,
            "POST",
            "Observation",
            report("general", NOON, "ed-holding", 12),
            "POST",
            "Observation",
            report("kent", NOON, "ed-holding", 1),
            "GET",
            "Flag?status=active",
            null);

    try (Connection connection = DriverManager.getConnection(server.bean(Database.class).url())) {
      var rival = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
      connection.setAutoCommit(false);
      rival.execute("select pg_advisory_xact_lock(hashtextextended('capacity kent', 0))");
      var reply = CompletableFuture.supplyAsync(() -> server.as("admin").post("", bundle));
      await()
          .pollInterval(Duration.ofMillis(10))
          .until(
              () ->
                  rival.queryForObject(
                      "select count(*) > 0 from pg_locks where not granted", Boolean.class));
      assertThat(
              rival.queryForList(
                  "select plan from plan_state for update skip locked", String.class))
          .contains("crowding");
      connection.rollback();

      assertThat(
              ((Bundle) reply.join().ok().resource(Bundle.class).getEntry().get(2).getResource())
                  .getEntry())
          .hasSize(1);
    }
  }

  @Test
  void aCountThatItsOwnTransactionReplacesSetsOffNoRule() {
    server.bean(PlanLoader.class).load(Plans.parse("crowding.yaml", CROWDING), "admin");
    Client admin = server.as("admin");
    admin
        .post(
            "",
            Samples.bundle(
                Bundle.BundleType.TRANSACTION,
                "POST",
                "Observation",
                report("general", "2027-01-12T16:00:00Z", "ed-holding", 12),
                "POST",
                "Observation",
                report("general", NOON, "ed-holding", 2)))
        .ok();
    assertThat(admin.search(Flag.class, "")).isEmpty();
  }

  @Test
  void aListOnlyFillsTheGapsOfAPlansFacility() {
    Location before = kent.read(Location.class, "kent");
    Client state = server.as("health-department");
    String list =
        "name,ccn,nhsn,status,latitude,longitude\nKENT COUNTY MEMORIAL,410009,555,closed,10,10\n";

    state.send("POST", "$import-facilities", "text/csv", list).ok();
    state
        .send(
            "POST",
            "$import-facilities",
            "text/csv",
            "name,hifld,latitude,longitude\nSOUTH COUNTY HEALTH,7,41.43101,-71.49641\n")
        .ok();
    state
        .send("POST", "$import-facilities", "text/csv", "id,name,ccn\nkent-2,Kent,410009\n")
        .expect(422);

    Location after = kent.read(Location.class, "kent");
    assertThat(after.getIdentifier()).map(Identifier::getValue).containsExactly("410009", "555");
    after
        .setAlias(null)
        .setIdentifier(before.getIdentifier())
        .setMeta(before.getMeta())
        .setIdElement(before.getIdElement());
    Stream.of(before, after)
        .forEach(
            each ->
                each.getExtension().sort(Comparator.comparing(extension -> extension.getUrl())));
    assertThat(Client.json(after)).isEqualTo(Client.json(before));
    assertThat(kent.search(Location.class, "identifier=0000000007"))
        .map(Location::getIdPart)
        .containsExactly("south-county");
  }

  private String declare(String status) {
    var declaration =
        new Observation()
            .setStatus(ObservationStatus.FINAL)
            .setCode(ObservationCode.ED_STATUS.concept())
            .setSubject(new Reference("Location/kent"))
            .setValue(
                new CodeableConcept(
                    new Coding(Canonical.codeSystem("rhode-island-status"), status, null)));
    declaration
        .addComponent()
        .setCode(ObservationCode.AUTHORIZED_BY.concept())
        .setValue(new StringType("Administrator on call"));
    return kent.post("Observation", declaration).id();
  }

  private List<String> status(String query) {
    JsonNode parts =
        kent.get("Location/$capacity?facility=kent" + query).ok().json().findValue("part");
    return List.of(
        parts.findValue("valueCoding").path("code").asText(),
        parts.findValuesAsText("valueCode").get(1),
        parts.findValue("valueInstant").asText());
  }
}
