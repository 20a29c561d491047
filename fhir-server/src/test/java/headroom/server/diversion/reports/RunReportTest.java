package headroom.server.diversion.reports;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.movement.runs.RunFixture;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RunReportTest {
  private static final String PLAN = "central-ohio";

  private final TestServer server = TestServer.shared();
  private Client crew;
  private Client dispatch;

  @BeforeEach
  void start() {
    server.reset(TestServer.START, PLAN);
    crew = server.as("ems-" + PLAN);
    dispatch = server.as("dispatch-" + PLAN);
  }

  @Test
  void offloadTimeIsTheNearestRankAndThirtyMinutesIsWithin() {
    List<Task> runs = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      runs.add(assign());
      RunFixture.step(crew, runs.get(i), "arrive", "facility", i == 0 ? "riverside" : "grant").ok();
    }
    int[] minutes = {4, 5, 10, 15, 20, 25, 29, 30, 31, 45, 90};
    for (int i = 0; i < minutes.length; i++) {
      server.advanceClock(Instant.parse(TestServer.START).plusSeconds(60L * minutes[i]).toString());
      RunFixture.step(crew, runs.get(i), "transfer-care").ok();
    }

    String[] metrics = {"arrivals", "offloads", "offload-p90-minutes", "offload-within-30-percent"};
    assertThat(report("").of("grant", metrics)).isEqualTo("11 10 45 70");
    assertThat(report("").of("riverside", metrics)).isEqualTo("1 1 4 100");
    assertThat(report("").of("doctors", metrics)).isEqualTo("0 0 - -");
    assertThat(report("").total(metrics)).isEqualTo("12 11 45 72.73");
    assertThat(report("start=2027-01-12T13:01").total(metrics)).isEqualTo("0 0 - -");
  }

  @Test
  void anArrivalThatIsCancelledIsNone() {
    Task run = assign();
    RunFixture.step(crew, run, "arrive", "facility", "grant").ok();
    RunFixture.step(crew, run, "cancel").ok();

    assertThat(report("").total("arrivals")).isEqualTo("0");
  }

  @Test
  void eachPatientIsSharedByTheRatiosThenInForce() {
    assign();
    rotate();
    for (int i = 0; i < 7; i++) {
      assign();
    }
    RunFixture.step(crew, assign(), "cancel").ok();
    RunFixture.declare(server, PLAN, "riverside", "closed");
    for (int i = 0; i < 13; i++) {
      assign();
    }

    // Seven patients over 56 slots, then thirteen over the 52 that are left.
    Scores scores = report("");
    assertThat(scores.total("assignments", "rotation-patients", "rotation-share"))
        .isEqualTo("21 20 20");
    assertThat(scores.of("grant", "assignments", "rotation-patients", "rotation-share"))
        .isEqualTo("5 4 1.5");
    assertThat(scores.of("riverside", "rotation-share")).isEqualTo("0.5");
    assertThat(scores.of("oh-powell", "rotation-share")).isEqualTo("0.75");
  }

  @Test
  void aDeclineCountsAgainstTheEdDeclinedAndThePatientAtTheEdReached() {
    rotate();
    Task run = assign();
    RunFixture.step(crew, run, "decline", "reason", "Too far").ok();
    RunFixture.step(crew, run, "arrive", "facility", "oh-powell").ok();

    assertThat(report("").of("grant", "declines", "declines-against-plan", "rotation-patients"))
        .isEqualTo("1 1 0");
    assertThat(report("").of("oh-powell", "rotation-patients", "arrivals")).isEqualTo("1 1");
    assertThat(report("").total("declines", "assignments")).isEqualTo("1 1");
  }

  private void rotate() {
    dispatch
        .post(
            "PlanDefinition/" + PLAN + "/$start-mode",
            RunFixture.parameters("mode", "transport-plan", "reason", "Drill"))
        .ok();
  }

  private Task assign() {
    return RunFixture.assignment(crew, RunFixture.near(PLAN, "grant"));
  }

  private Scores report(String query) {
    return Scores.read(dispatch, PLAN, query);
  }
}
