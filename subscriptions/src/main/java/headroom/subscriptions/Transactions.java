package headroom.subscriptions;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs work in one database transaction, and runs it again when it loses a lock conflict. */
public final class Transactions {
  /** A conflict needs two writers on one row; ten losses in a row mean something else is wrong. */
  private static final int ATTEMPTS = 10;

  /** Grows with each attempt, and is random so that the two writers do not meet again. */
  private static final Duration PAUSE = Duration.ofMillis(10);

  /**
   * Work that no client waits for, such as a start or an import, outlasts a frozen node's locks.
   */
  private static final Duration UNATTENDED_WAIT = Duration.ofMinutes(1);

  /** PostgreSQL's state for a wait that {@code lock_timeout} ended. */
  private static final String LOCK_TIMEOUT = "55P03";

  private final LockLines lines = new LockLines();

  @SuppressWarnings("ThreadLocalUsage") // Two nodes in one process have lines of their own.
  private final ThreadLocal<LockLines.Places> places = new ThreadLocal<>();

  private final BooleanSupplier clientWaits;
  private final TransactionTemplate template;
  private final JdbcClient jdbc;
  private final Predicate<RuntimeException> isConflict;

  /**
   * Creates the runner.
   *
   * @param clientWaits whether the calling thread is answering a request
   */
  public Transactions(
      PlatformTransactionManager manager,
      JdbcClient jdbc,
      Predicate<RuntimeException> isConflict,
      BooleanSupplier clientWaits) {
    this.clientWaits = clientWaits;
    this.template = new TransactionTemplate(manager);
    this.jdbc = jdbc;
    this.isConflict = isConflict;
  }

  /**
   * Joins the current transaction, or starts one. The work may run more than once, so it must
   * change nothing outside the database.
   *
   * @throws LockBusyException when a lock that it needs stays taken
   */
  public <T> T run(Supplier<T> work) {
    if (isActive()) {
      return work.get();
    }
    long began = System.nanoTime();
    for (int conflicts = 0; ; ) {
      try {
        return inTurn(work);
      } catch (LockBusyException busy) {
        if (clientWaits.getAsBoolean()
            || Thread.currentThread().isInterrupted()
            || System.nanoTime() - began > UNATTENDED_WAIT.toNanos()) {
          throw busy;
        }
      } catch (RuntimeException failure) {
        if (++conflicts == ATTEMPTS || !isConflict.test(failure)) {
          throw failure;
        }
      }
      LockSupport.parkNanos(
          ThreadLocalRandom.current().nextLong(PAUSE.toNanos() * Math.max(1, conflicts)));
    }
  }

  /** Whether this thread is inside a transaction. */
  public static boolean isActive() {
    return TransactionSynchronizationManager.isActualTransactionActive();
  }

  private <T> T inTurn(Supplier<T> work) {
    LockLines.Places mine = lines.places();
    places.set(mine);
    try {
      while (true) {
        try {
          return requireNonNull(
              template.execute(
                  status -> {
                    T result = work.get();
                    doWhatWasPutOff();
                    return result;
                  }));
        } catch (RuntimeException failure) {
          boolean steppedOut = ExceptionUtils.indexOfType(failure, LockLines.StepOut.class) >= 0;
          if (!steppedOut && !isLockTimeout(failure)) {
            throw failure;
          }
          if (!steppedOut || !mine.awaitTurn()) {
            mine.leaveAll(false);
            throw new LockBusyException(failure);
          }
        }
      }
    } finally {
      mine.leaveAll(true);
      places.remove();
    }
  }

  /** Whether the database ended a statement's wait for a lock. */
  public static boolean isLockTimeout(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(
            cause -> cause instanceof SQLException sql && LOCK_TIMEOUT.equals(sql.getSQLState()));
  }

  /**
   * Lines the current transaction up behind this node's others that want the same thing. Call it
   * before taking a lock that many may want. A long wait rolls the transaction back and runs it
   * again.
   */
  public void queueFor(String lock) {
    LockLines.Places mine = places.get();
    if (mine != null) {
      mine.join(lock);
    }
  }

  /**
   * Leaves a step to the end of the current transaction, so that a lock which others need is held
   * briefly however long the rest takes. It replaces a step that was put off under an equal key.
   */
  public void putOff(Object key, Runnable step) {
    PutOff steps =
        PutOff.ofThisTransaction()
            .orElseGet(
                () -> {
                  var first = new PutOff();
                  TransactionSynchronizationManager.registerSynchronization(first);
                  return first;
                });
    steps.byKey.remove(key);
    steps.byKey.put(key, step);
  }

  /** Takes the steps that were put off, for whatever must see their results. */
  public void doWhatWasPutOff() {
    PutOff.ofThisTransaction()
        .ifPresent(
            steps -> {
              while (!steps.byKey.isEmpty()) {
                List<Runnable> due = List.copyOf(steps.byKey.values());
                steps.byKey.clear();
                due.forEach(Runnable::run);
              }
            });
  }

  /** Kept among the transaction's synchronizations, so that it ends with the transaction. */
  private static final class PutOff implements TransactionSynchronization {
    final Map<Object, Runnable> byKey = new LinkedHashMap<>();

    static Optional<PutOff> ofThisTransaction() {
      return TransactionSynchronizationManager.getSynchronizations().stream()
          .filter(PutOff.class::isInstance)
          .map(PutOff.class::cast)
          .findFirst();
    }
  }

  /** As {@link #run}, for work with no result. */
  public void execute(Runnable work) {
    run(
        () -> {
          work.run();
          return true;
        });
  }

  /** Holds a named lock, on every node, until the current transaction ends. */
  public void lock(String key) {
    queueFor(key);
    jdbc.sql("select pg_advisory_xact_lock(hashtextextended(?, 0))").param(key).query(row -> {});
  }

  /** Runs the action once the current transaction has committed; never if it rolls back. */
  public void afterCommit(Runnable action) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            action.run();
          }
        });
  }
}
