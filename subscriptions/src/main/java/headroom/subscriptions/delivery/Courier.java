package headroom.subscriptions.delivery;

import headroom.profiles.subscription.Notification;
import headroom.subscriptions.SafeTraces;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.events.WorkerLoop;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This node's part in delivery. Each step is one transaction that records finished attempts,
 * numbers new changes and claims what is due. Sending then happens outside it, on a thread for each
 * attempt, so a slow receiver holds no lock and no database connection and delays nobody else. A
 * receiver that is behind gets several notifications in one turn, since a step costs far more than
 * a notification.
 */
public final class Courier {
  private static final Logger log = LoggerFactory.getLogger(Courier.class);

  /** Commits wake the courier; the poll is for retries, heartbeats, leases and lost wake-ups. */
  private static final Duration POLL = Duration.ofMillis(400);

  /** On shutdown, attempts get this long to finish, which spares their receivers a repeat. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  /**
   * The least time between steps. On a busy node each then serves several changes, and leaves the
   * processors to the senders.
   */
  private static final Duration REST = Duration.ofMillis(10);

  /**
   * A turn starts no notification after this long, so it never goes by rights that are much older.
   */
  private static final Duration TURN = Duration.ofMillis(200);

  /**
   * Turns that may record their progress at once. Others end, and the next step records them all
   * together.
   */
  private static final int RECORDING = 2;

  private final Semaphore recorders = new Semaphore(RECORDING);
  private final Transactions transactions;
  private final EventNumbering numbering;
  private final DeliveryLeases turns;
  private final Sender sender;
  private final Supplier<Collection<UUID>> sockets;
  private final Supplier<String> base;

  private final WorkerLoop loop = new WorkerLoop("delivery", POLL, REST, this::step);
  private final ExecutorService senders =
      Executors.newCachedThreadPool(WorkerLoop.daemons("delivery-sender"));
  private final Set<UUID> leases = ConcurrentHashMap.newKeySet();
  private final Queue<DeliveryAttempt.Result> finished = new ConcurrentLinkedQueue<>();

  /**
   * Creates a courier, which does nothing until it is started.
   *
   * @param sockets the websockets that are connected to this node
   * @param base the FHIR base URL that notifications refer to
   */
  public Courier(
      Transactions transactions,
      EventNumbering numbering,
      DeliveryLeases turns,
      Sender sender,
      Supplier<Collection<UUID>> sockets,
      Supplier<String> base) {
    this.transactions = transactions;
    this.numbering = numbering;
    this.turns = turns;
    this.sender = sender;
    this.sockets = sockets;
    this.base = base;
  }

  public void start() {
    loop.start();
  }

  public void wake() {
    loop.wake();
  }

  /** Does all that is due, and returns the number of attempts that are now under way. */
  public int step() {
    return step(true);
  }

  private synchronized int step(boolean claim) {
    List<DeliveryAttempt.Result> results = List.copyOf(finished);
    List<DeliveryAttempt> attempts =
        transactions.run(
            () -> {
              turns.lock();
              turns.settle(results);
              if (leases.size() > results.size()) {
                turns.renew(leases);
              }
              if (numbering.numberBatch()) {
                wake();
              }
              return claim ? turns.claim(sockets.get(), POLL) : List.of();
            });
    // Results are dropped only now, so that a step which fails loses none.
    results.forEach(result -> leases.remove(finished.remove().attempt().lease()));
    for (DeliveryAttempt attempt : attempts) {
      senders.execute(
          () -> {
            finished.add(takeTurn(attempt));
            wake();
          });
      leases.add(attempt.lease());
    }
    return leases.size();
  }

  /** Records what has been sent. Attempts that are still waiting pass on with their leases. */
  public void stop() {
    loop.stop();
    try {
      long deadline = System.nanoTime() + GRACE.toNanos();
      while (finished.size() < leases.size() && System.nanoTime() - deadline < 0) {
        Thread.sleep(GRACE.dividedBy(100).toMillis());
      }
      if (!finished.isEmpty()) {
        step(false);
      }
    } catch (InterruptedException hurry) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException failure) {
      log.warn(
          "Could not record the last notifications, which will be sent again: {}",
          SafeTraces.withoutMessages(failure));
    }
  }

  /** Makes the attempt and those that can follow it, and returns how the last one went. */
  private DeliveryAttempt.Result takeTurn(DeliveryAttempt first) {
    long end = System.nanoTime() + TURN.toNanos();
    DeliveryAttempt.Result result = make(first);
    while (result.leavesMore() && System.nanoTime() - end < 0) {
      Optional<Instant> recorded = record(result);
      if (recorded.isEmpty()) {
        break;
      }
      result = make(result.next(recorded.get()));
    }
    return result;
  }

  private Optional<Instant> record(DeliveryAttempt.Result result) {
    if (!recorders.tryAcquire()) {
      return Optional.empty();
    }
    try {
      return turns.advance(result);
    } catch (RuntimeException away) {
      // The next step records the result, and logs what is wrong.
      return Optional.empty();
    } finally {
      recorders.release();
    }
  }

  private DeliveryAttempt.Result make(DeliveryAttempt attempt) {
    try {
      Optional<Notification> notification = attempt.notification(base.get());
      if (notification.isEmpty()) {
        return attempt.skipped();
      }
      sender.send(attempt.subscriber(), notification.get());
      return attempt.sent(notification.get());
    } catch (IOException failure) {
      return attempt.failed(oneLine(failure));
    } catch (RuntimeException | VirtualMachineError | LinkageError fault) {
      // Without a result the lease would be renewed for ever.
      log.error(
          "Could not send to Subscription/{}: {}",
          attempt.subscriber().id(),
          SafeTraces.withoutMessages(fault));
      return attempt.failed("The server could not prepare the notification.");
    }
  }

  /** The message can quote what a receiver sent, which may be long or may not be text. */
  private static String oneLine(IOException failure) {
    String message =
        Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getSimpleName())
            .replaceAll("[^\\x20-\\x7e]+", " ");
    return message.substring(0, Math.min(message.length(), 300));
  }
}
