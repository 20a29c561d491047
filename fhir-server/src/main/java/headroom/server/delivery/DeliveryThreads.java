package headroom.server.delivery;

import headroom.subscriptions.delivery.Courier;
import headroom.subscriptions.events.CommitSignals;
import headroom.subscriptions.events.EventLog;
import headroom.subscriptions.events.WorkerLoop;
import java.time.Duration;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Runs delivery's background work while the server is listening. */
@Component
final class DeliveryThreads implements SmartLifecycle {
  /** Pruning often keeps each round small. */
  private static final Duration PRUNE_EVERY = Duration.ofMinutes(1);

  /** How soon a websocket learns that it no longer gets anything. */
  private static final Duration SWEEP_EVERY = Duration.ofSeconds(1);

  private final CommitSignals commits;
  private final Courier courier;
  private final Sockets sockets;
  private final WorkerLoop pruner;
  private final WorkerLoop sweeper;

  DeliveryThreads(
      CommitSignals commits,
      Courier courier,
      EventLog log,
      Sockets sockets,
      DeliverySettings settings) {
    this.commits = commits;
    this.courier = courier;
    this.sockets = sockets;
    pruner = new WorkerLoop("event-pruner", PRUNE_EVERY, () -> log.prune(settings.retention()));
    sweeper = new WorkerLoop("websocket-sweeper", SWEEP_EVERY, sockets::closeUnused);
    commits.onEvents(courier::wake);
  }

  @Override
  public void start() {
    commits.start();
    courier.start();
    pruner.start();
    sweeper.start();
  }

  @Override
  public void stop() {
    sweeper.stop();
    pruner.stop();
    courier.stop();
    sockets.closeAll();
    commits.stop();
  }

  @Override
  public boolean isRunning() {
    return pruner.isRunning();
  }
}
