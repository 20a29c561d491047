package headroom.server.ops.metrics;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import headroom.server.Declare;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.support.TransactionTemplate;

class MetricsTest {
  private static final String PATH = "/actuator/prometheus";

  private final TestServer server = TestServer.shared();

  @BeforeEach
  void onePlan() {
    server.reset(TestServer.START, "rhode-island");
  }

  /** Each sample by its name and labels, without the labels' quotes. */
  private Map<String, Double> scrape() {
    return server
        .as("health-department")
        .get(PATH)
        .expect(200)
        .body()
        .lines()
        .filter(line -> !line.startsWith("#"))
        .collect(
            toMap(
                line -> line.substring(0, line.lastIndexOf(' ')).replace("\"", ""),
                line -> Double.valueOf(line.substring(line.lastIndexOf(' ')))));
  }

  @Test
  void onlyTwoRolesMayScrape() {
    server.anonymous().get(PATH).expect(401);
    assertThat(server.as("ehr-kent").get(PATH).expect(403).problem()).contains("health-department");
    server.as("exchange").get(PATH).expect(403);
    assertThat(server.as("admin").get(PATH).expect(200).header("Content-Type"))
        .startsWith("text/plain");
    List.of("metrics", "env", "heapdump")
        .forEach(name -> server.as("admin").get("/actuator/" + name).expect(404));
  }

  @Test
  void gaugesFollowThePlan() {
    String north = "headroom_mode_active{mode=all-accepting-north,plan=rhode-island}";
    String overdue = "headroom_facilities_overdue{plan=rhode-island}";
    String stale = "headroom_facilities_stale{plan=rhode-island}";
    server
        .as("ehr-kent")
        .post("Observation", Beds.report("kent", TestServer.START, "ed-available", 4))
        .expect(201);
    assertThat(scrape())
        .containsEntry(north, 0.0)
        .containsEntry(overdue, 0.0)
        .containsEntry(stale, 0.0);

    List.of("miriam", "memorial", "fatima", "kent")
        .forEach(facility -> Declare.post(server, Declare.diverting(facility)).expect(201));
    assertThat(scrape())
        .containsEntry(north, 1.0)
        .containsEntry("headroom_facilities{plan=rhode-island,status=diverting}", 1.0);

    server.advanceClock("2027-01-12T22:30:00Z");
    assertThat(scrape())
        .containsEntry(north, 0.0)
        .containsEntry(overdue, 1.0)
        .containsEntry(stale, 1.0)
        .containsEntry("headroom_deadline_lag_seconds{plan=rhode-island}", 0.0)
        .hasEntrySatisfying(
            "headroom_duties_overdue{plan=rhode-island}", count -> assertThat(count).isPositive());

    server.reset(TestServer.START);
    assertThat(scrape()).doesNotContainKey(north);
  }

  @Test
  void aDeadlineThatHasNotFiredShowsAsLag() {
    // The next roll call is at 21:00.
    server.bean(PlanClock.class).advance(Instant.parse("2027-01-12T21:01:00Z"));
    assertThat(scrape()).containsEntry("headroom_deadline_lag_seconds{plan=rhode-island}", 60.0);
  }

  @Test
  void onlyCommittedWritesCount() {
    String writes = "headroom_writes_total{type=Observation}";
    String refused = "headroom_requests_seconds_count{kind=write,outcome=refused}";
    Map<String, Double> before = scrape();

    server
        .as("ehr-kent")
        .post("Observation", Beds.report("kent", Beds.NOON, "ed-available", 4))
        .expect(201);
    server
        .as("ehr-kent")
        .post("Observation", Beds.report("miriam", Beds.NOON, "ed-available", 4))
        .expect(403);
    server
        .bean(TransactionTemplate.class)
        .executeWithoutResult(
            transaction -> {
              server.bean(Store.class).create(Beds.report("kent", Beds.NOON, "ed-available", 5));
              transaction.setRollbackOnly();
            });

    await()
        .untilAsserted(
            () ->
                assertThat(scrape())
                    .containsEntry(writes, before.get(writes) + 1)
                    .containsEntry(refused, before.get(refused) + 1));
  }

  @Test
  void theGuideListsEveryMetricAndNoLabelNamesAFacilityOrAPath() throws IOException {
    server.as("ehr-kent").get("Location/kent").expect(200);
    String text = server.as("admin").get(PATH).body();
    String guide =
        Files.readString(Path.of(System.getProperty("headroom.root"), "docs/operations.md"));

    assertThat(text)
        .contains(
            "headroom_delivery_lag_seconds",
            "jvm_memory_used_bytes",
            "hikaricp_connections_pending",
            server.dataDir().toString())
        .doesNotContain("kent", "uri=", "NaN");
    assertThat(
            Pattern.compile("(?m)^# TYPE (headroom\\w+?)(_max)? ")
                .matcher(text)
                .results()
                .map(match -> "`" + match.group(1) + "`"))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(guide).contains(name));
  }
}
