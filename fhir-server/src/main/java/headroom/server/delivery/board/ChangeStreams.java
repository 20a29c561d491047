package headroom.server.delivery.board;

import headroom.profiles.Outcomes;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.events.CommitSignals;
import headroom.subscriptions.events.WorkerLoop;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Server-sent events that tell open pages to read again. An event is only a name, so what a login
 * may see stays the API's decision alone.
 */
@Component
final class ChangeStreams implements SmartLifecycle {

  /** A page calls its connection lost after two missed beats. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(5);

  /** Writes within this time make one event; a page reads no oftener than once a second. */
  private static final Duration PAUSE = Duration.ofMillis(500);

  /**
   * All that a stream can be sent in this time, about 25 KB, fits in the socket's buffers. So a
   * client that stops reading never holds up the others. A page reconnects by itself.
   */
  private static final Duration LIFETIME = Duration.ofMinutes(10);

  /** A quarter of Tomcat's connections, which leaves the rest to the API. */
  private static final int MOST_STREAMS = 2000;

  /** A dispatch centre may share one login among all its screens. */
  static final int MOST_PER_LOGIN = 50;

  private record Stream(String login, BooleanSupplier stillValid, SseEmitter emitter) {}

  private final Set<Stream> streams = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean changed = new AtomicBoolean();
  private final WorkerLoop announcer = new WorkerLoop("board-changes", HEARTBEAT, this::announce);
  private final WorkerLoop pulse = new WorkerLoop("board-heartbeats", HEARTBEAT, this::beat);
  private final PlanClock clock;
  private volatile Instant frozenAt = Instant.EPOCH;

  ChangeStreams(CommitSignals commits, PlanClock clock) {
    this.clock = clock;
    commits.onChange(this::noteChange);
  }

  private void noteChange() {
    changed.set(true);
    announcer.wake();
  }

  synchronized SseEmitter open(String login, BooleanSupplier stillValid) {
    if (!isRunning() || streams.size() >= MOST_STREAMS) {
      throw Outcomes.error(
          503, IssueType.TRANSIENT, "This node can keep no more pages live; try again shortly.");
    }
    if (streams.stream().filter(stream -> stream.login().equals(login)).count() >= MOST_PER_LOGIN) {
      throw Outcomes.error(
          429,
          IssueType.THROTTLED,
          "A login can keep " + MOST_PER_LOGIN + " pages live at once; close some.");
    }
    var stream = new Stream(login, stillValid, new SseEmitter(LIFETIME.toMillis()));
    stream.emitter().onTimeout(() -> close(stream));
    stream.emitter().onCompletion(() -> streams.remove(stream));
    streams.add(stream);
    // Whatever happened while the page was not listening is news to it.
    send(stream, "changed");
    return stream.emitter();
  }

  private void announce() throws InterruptedException {
    if (changed.getAndSet(false)) {
      streams.forEach(stream -> send(stream, "changed"));
      Thread.sleep(PAUSE.toMillis());
    }
  }

  /**
   * A session is checked in the database, so the beats stop, and pages say so, while that is down.
   */
  void beat() {
    for (Stream stream : List.copyOf(streams)) {
      if (stream.stillValid().getAsBoolean()) {
        send(stream, "heartbeat");
      } else {
        close(stream);
      }
    }
    // Moving a frozen clock need not write any resource.
    if (clock.isFrozen() && !streams.isEmpty() && !clock.now().equals(frozenAt)) {
      frozenAt = clock.now();
      noteChange();
    }
  }

  private void send(Stream stream, String event) {
    try {
      // A browser drops an event that has no data line.
      stream.emitter().send(SseEmitter.event().name(event).data(""));
    } catch (IOException | IllegalStateException gone) {
      streams.remove(stream);
    }
  }

  private void close(Stream stream) {
    streams.remove(stream);
    stream.emitter().complete();
  }

  @Override
  public void start() {
    announcer.start();
    pulse.start();
  }

  /** Runs before the web server's graceful stop, which would wait for every stream. */
  @Override
  public synchronized void stop() {
    announcer.stop();
    pulse.stop();
    streams.forEach(this::close);
  }

  @Override
  public boolean isRunning() {
    return pulse.isRunning();
  }
}
