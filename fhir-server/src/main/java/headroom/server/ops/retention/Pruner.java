package headroom.server.ops.retention;

import headroom.server.storage.AgedResources;
import headroom.subscriptions.SafeTraces;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.events.WorkerLoop;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Applies the retention settings, when the server starts and from time to time after that. */
@Component
final class Pruner implements SmartLifecycle {
  private static final Logger log = LoggerFactory.getLogger(Pruner.class);

  /** Periods are days long, and each pass reads again the old resources that must stay. */
  private static final Duration EVERY = Duration.ofHours(6);

  private final AgedResources rows;
  private final CapacityRecords capacity;
  private final PlanRecords plans;
  private final Transactions transactions;
  private final JdbcClient jdbc;
  private final MeterRegistry meters;
  private final WorkerLoop loop;

  Pruner(
      RetentionSettings settings,
      AgedResources rows,
      CapacityRecords capacity,
      PlanRecords plans,
      Transactions transactions,
      JdbcClient jdbc,
      MeterRegistry meters) {
    this.rows = rows;
    this.capacity = capacity;
    this.plans = plans;
    this.transactions = transactions;
    this.jdbc = jdbc;
    this.meters = meters;
    loop = new WorkerLoop("retention", EVERY, () -> prune(settings, Instant.now()));
  }

  void prune(RetentionSettings settings, Instant now) {
    var sweep = new RetentionPass(rows, transactions, jdbc, now);
    apply("runs", settings.runs(), kept -> plans.pruneRuns(sweep, kept));
    apply("missions", settings.missions(), kept -> plans.pruneMissions(sweep, kept));
    apply("duties", settings.duties(), kept -> plans.pruneDuties(sweep, kept));
    apply("notices", settings.notices(), kept -> plans.pruneNotices(sweep, kept));
    apply("audit", settings.audit(), kept -> sweep.erase("AuditEvent", kept, events -> events));
    // Last, because its backlog can take hours, and patient data must not wait for that.
    apply("capacity", settings.capacity(), kept -> capacity.prune(sweep, kept));
  }

  /** A kind that fails holds up no other, and is tried again in the next pass. */
  private void apply(String kind, @Nullable Duration kept, ToIntFunction<Duration> prune) {
    if (kept == null) {
      return;
    }
    Counter erased =
        Counter.builder("headroom.retention.erased")
            .description("Resources that this node has erased at the end of their retention")
            .tag("kind", kind)
            .register(meters);
    try {
      int count = prune.applyAsInt(kept);
      erased.increment(count);
      if (count > 0) {
        log.info("Erased {} resources under headroom.retention.{}", count, kind);
      }
    } catch (RuntimeException e) {
      if (!Thread.currentThread().isInterrupted()) {
        log.error(
            "headroom.retention.{} could not be applied: {}", kind, SafeTraces.withoutMessages(e));
      }
    }
  }

  @Override
  public void start() {
    loop.start();
  }

  @Override
  public void stop() {
    loop.stop();
  }

  @Override
  public boolean isRunning() {
    return loop.isRunning();
  }
}
