package headroom.server.diversion.plans;

import static headroom.server.Declare.diverting;
import static headroom.server.Declare.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.handlers.plan.PlanRunner;
import java.time.Clock;
import java.time.Instant;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class DeadlineWatcherTest {
  private final TestServer server = TestServer.shared().reset(TestServer.START, "rhode-island");
  private final Client reader = server.as("exchange");

  /** A node's watcher, which sees the plan clock move as it would see real time pass. */
  private DeadlineWatcher watcher() {
    var watcher =
        new DeadlineWatcher(
            server.bean(PlanRunner.class),
            new PlanClock(server.bean(JdbcClient.class), Clock.systemUTC(), false));
    watcher.start();
    return watcher;
  }

  private void expectRollCallsAfter(String now, String... due) {
    server.bean(PlanClock.class).advance(Instant.parse(now));
    await()
        .untilAsserted(
            () ->
                assertThat(reader.search(Task.class, "code=roll-call&_sort=authored-on"))
                    .extracting(task -> task.getAuthoredOnElement().getValueAsString())
                    .containsExactly(due));
  }

  @Test
  void twoWatchersFireEachDeadlineOnceAndEitherCarriesOnAlone() {
    post(server, diverting("kent")).expect(201);
    post(server, diverting("newport")).expect(201);
    DeadlineWatcher first = watcher();
    DeadlineWatcher second = watcher();
    try {
      expectRollCallsAfter("2027-01-12T21:00:00Z", "2027-01-12T21:00:00Z");
      assertThat(reader.search(Flag.class, "status=inactive")).hasSize(1);

      first.stop();
      expectRollCallsAfter(
          "2027-01-13T14:00:00Z",
          "2027-01-12T21:00:00Z",
          "2027-01-13T05:00:00Z",
          "2027-01-13T13:00:00Z");
    } finally {
      first.stop();
      second.stop();
    }
  }
}
