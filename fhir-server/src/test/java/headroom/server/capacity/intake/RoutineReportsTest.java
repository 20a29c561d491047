package headroom.server.capacity.intake;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.PlanMark;
import headroom.profiles.capacity.CapacityProfile;
import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.diversion.plans.PlanLoader;
import headroom.server.storage.JpaStore;
import headroom.server.storage.PreparedReport;
import headroom.server.storage.database.Database;
import headroom.subscriptions.Store;
import headroom.terminology.Systems;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** A report must fare the same whether it is stored alone or with others. */
class RoutineReportsTest {
  private static final String EARLIER = "2027-01-12T16:00:00Z";

  private final TestServer server = TestServer.shared().reset(TestServer.START, "los-angeles");
  private final Client state = server.as("health-department");
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stop() {
    threads.shutdown();
  }

  private static Observation numbered(Observation report, String number) {
    report.addIdentifier().setSystem("urn:ehr").setValue(number);
    return report;
  }

  /**
   * Offers the reports as one group, and returns the latest figures of those that are stored, by
   * facility.
   */
  private Map<String, List<String>> offer(List<Observation> reports) {
    Map<String, String> facilities = new HashMap<>();
    List<LedgerEntry> entries = new ArrayList<>();
    List<PreparedReport> prepared = new ArrayList<>();
    for (Observation report : reports) {
      String id = Store.newId();
      facilities.put(id, ReportWriter.facility(report));
      entries.add(
          LedgerEntry.of(
              id, report, CapacityProfile.read(report), ReportWriter.keys(report), null));
      prepared.add(PreparedReport.of(server.bean(FhirContext.class), report, id).orElseThrow());
    }
    Map<String, List<String>> stored = new HashMap<>();
    server
        .bean(JpaStore.class)
        .createAll(
            prepared,
            server
                .bean(CapacityLedger.class)
                .routine(entries, (id, latest) -> stored.put(facilities.get(id), latest)));
    return stored;
  }

  private static Observation planned(Observation report) {
    ReportWriter.mark(report, "los-angeles");
    return report;
  }

  @Test
  void inABurstEachSenderGetsItsOwnAnswerAndEachReportIsStoredOnce() {
    List<String> ids = IntStream.range(10, 40).mapToObj(number -> "burst-" + number).toList();
    for (String id : ids) {
      Beds.register(server, id);
      state.post("Observation", Beds.report(id, EARLIER, "ed-available", 4)).expect(201);
    }
    // By turns: a routine count, an unusual one, and a late one. Each is sent twice at once.
    List<CompletableFuture<Reply>> replies =
        IntStream.range(0, 2 * ids.size())
            .map(sent -> sent / 2)
            .mapToObj(
                index ->
                    numbered(
                        Beds.report(
                            ids.get(index),
                            index % 3 == 2 ? "2027-01-12T15:00:00Z" : Beds.NOON,
                            "ed-available",
                            index % 3 == 1 ? 100 + index : index),
                        "1"))
            .map(
                report ->
                    CompletableFuture.supplyAsync(() -> state.post("Observation", report), threads))
            .toList();

    for (int index = 0; index < ids.size(); index++) {
      List<Reply> both =
          Stream.of(replies.get(2 * index).join(), replies.get(2 * index + 1).join())
              .sorted(Comparator.comparing(Reply::status))
              .toList();
      assertThat(both).map(Reply::status).containsExactly(200, 201);
      Reply created = both.get(1);
      assertThat(both.get(0).id()).isEqualTo(created.id());
      assertThat(created.resource(Observation.class).getSubject().getReference())
          .isEqualTo("Location/" + ids.get(index));
      assertThat(
              created
                  .resource(Observation.class)
                  .equalsDeep(state.read(Observation.class, created.id())))
          .isTrue();
      assertThat(Objects.toString(created.header("Warning"), "none"))
          .contains(
              List.of("none", "went from 4 to " + (100 + index), "history only").get(index % 3));
      assertThat(Beds.counts(server, "facility=" + ids.get(index)))
          .containsExactly(
              ids.get(index) + " ed-available=" + List.of(index, 100 + index, 4).get(index % 3));
    }
    assertThat(state.search(Observation.class, "identifier=urn:ehr|1")).hasSameSizeAs(ids);
    assertThat(state.search(Observation.class, "category=unusual-count")).hasSize(10);
  }

  @Test
  void aGroupPassesOverWhateverNeedsAWaitOrAnotherStep() throws SQLException {
    for (String id : List.of("plain", "unusual", "late", "locked", "resent", "moved")) {
      Beds.register(server, id);
      state
          .post(
              "Observation",
              numbered(Beds.report(id, EARLIER, "ed-available", 1, "ed-holding", 90), "7"))
          .expect(201);
    }
    List<Observation> group =
        List.of(
            Beds.report("plain", Beds.NOON, "ed-available", 24),
            Beds.report("unusual", Beds.NOON, "ed-available", 25),
            Beds.report("late", "2027-01-12T15:00:00Z", "ed-available", 25, "surge-holding", 1),
            Beds.report("locked", Beds.NOON, "ed-available", 5),
            numbered(Beds.report("resent", Beds.NOON, "ed-available", 5), "7"),
            planned(Beds.report("moved", Beds.NOON, "surge-holding", 5)),
            Beds.report("unknown", Beds.NOON, "ed-available", 5),
            // A rule of the plan reads the first figure, and none the second.
            planned(Beds.report("la-west", Beds.NOON, "ed-available", 5)),
            planned(Beds.report("la-central", Beds.NOON, "surge-holding", 6)));

    try (Connection rival = DriverManager.getConnection(server.bean(Database.class).url());
        Statement lock = rival.createStatement()) {
      lock.execute("select pg_advisory_lock(hashtextextended('capacity locked', 0))");
      assertThat(offer(group))
          .isEqualTo(
              Map.of(
                  "plain",
                  List.of("ed-available"),
                  "late",
                  List.of("surge-holding"),
                  "la-central",
                  List.of("surge-holding")));
    }
    assertThat(state.search(Observation.class, "date=ne" + EARLIER + "&code=capacity-report"))
        .map(ReportWriter::facility)
        .containsExactlyInAnyOrder("plain", "late", "la-central");
    assertThat(Beds.counts(server, "figure=ed-available"))
        .containsExactlyInAnyOrder(
            "plain ed-available=24",
            "unusual ed-available=1",
            "late ed-available=1",
            "locked ed-available=1",
            "resent ed-available=1",
            "moved ed-available=1");
  }

  @Test
  void aFacilityThatHasJoinedAPlanIsNotTakenForWhatItWas() {
    Beds.register(server, "joiner");
    assertThat(
            PlanMark.of(
                state
                    .post("Observation", Beds.report("joiner", EARLIER, "ed-holding", 1))
                    .resource(Observation.class)))
        .isEmpty();
    server
        .bean(PlanLoader.class)
        .load(
            Plans.parse(
                "joined.yaml",
                """
        plan: joined
        title: Joined
        zone: America/New_York
        facilities:
          joiner: {name: Joiner, position: [41.0, -71.0]}
        statuses:
          open: {effective: open}
        """),
            "admin");

    assertThat(
            PlanMark.of(
                state
                    .post("Observation", Beds.report("joiner", Beds.NOON, "ed-holding", 2))
                    .resource(Observation.class)))
        .contains("joined");
  }

  @Test
  void aReportWithNoKnownCountIsStoredOnce() {
    Beds.register(server, "silent");
    Observation unknown = Beds.report("silent", Beds.NOON, "ed-available", 1);
    unknown
        .getComponentFirstRep()
        .setValue(null)
        .getDataAbsentReason()
        .addCoding()
        .setSystem(Systems.DATA_ABSENT_REASON)
        .setCode("unknown");

    state.post("Observation", unknown).expect(201);
    assertThat(
            server
                .bean(JdbcClient.class)
                .sql("select count(*) from capacity_report")
                .query(Integer.class)
                .single())
        .isOne();
  }

  /** Some senders' libraries give this instant for one that is missing. */
  @Test
  void theFirstDayOfTheCalendarIsKeptAsHistoryAndCanBeWithdrawn() {
    Beds.register(server, "ancient");
    Observation report =
        Beds.report("ancient", Beds.NOON, "ed-available", 1)
            .setEffective(new DateTimeType("0001-01-01T00:00:00Z"));

    Observation stored = state.post("Observation", report).expect(201).resource(Observation.class);
    state
        .put(
            "Observation/" + stored.getIdPart(),
            stored.setStatus(Observation.ObservationStatus.ENTEREDINERROR))
        .ok();
    assertThat(
            server
                .bean(JdbcClient.class)
                .sql("select count(*) from capacity_report")
                .query(Integer.class)
                .single())
        .isZero();
  }
}
