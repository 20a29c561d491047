package headroom.server.cli.demo;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.subscriptions.events.WorkerLoop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** Plays the simulation on a thread of its own, so that the server is ready without it. */
final class TrafficThread implements SmartLifecycle {

  private static final Logger log = LoggerFactory.getLogger(TrafficThread.class);

  /** Something moves on a board every few seconds, and a status changes about twice a minute. */
  private static final Duration PACE = Duration.ofSeconds(3);

  private final DemoDay simulation;
  private final boolean wanted;
  private final WorkerLoop loop = new WorkerLoop("demo-traffic", PACE, this::play);
  private final Queue<Runnable> jobs = new ArrayDeque<>();
  private boolean opened;

  TrafficThread(DemoDay simulation, boolean wanted) {
    this.simulation = simulation;
    this.wanted = wanted;
  }

  private void play() {
    if (jobs.isEmpty()) {
      jobs.addAll(opened ? simulation.round() : simulation.opening());
      opened = true;
    }
    while (!jobs.isEmpty() && loop.isRunning()) {
      try {
        jobs.remove().run();
      } catch (BaseServerResponseException refusal) {
        // A person or a deadline got there first.
        log.debug("A simulated step was refused with {}", refusal.getStatusCode());
      }
    }
  }

  @Override
  public boolean isAutoStartup() {
    return wanted;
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
