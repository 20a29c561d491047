package headroom.subscriptions;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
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

  private final TransactionTemplate template;
  private final JdbcClient jdbc;
  private final Predicate<RuntimeException> isConflict;

  public Transactions(
      PlatformTransactionManager manager, JdbcClient jdbc, Predicate<RuntimeException> isConflict) {
    this.template = new TransactionTemplate(manager);
    this.jdbc = jdbc;
    this.isConflict = isConflict;
  }

  /**
   * Joins the current transaction, or starts one. The work may run more than once, so it must
   * change nothing outside the database.
   */
  public <T> T run(Supplier<T> work) {
    if (TransactionSynchronizationManager.isActualTransactionActive()) {
      return work.get();
    }
    for (int attempt = 1; ; attempt++) {
      try {
        return requireNonNull(template.execute(status -> work.get()));
      } catch (RuntimeException failure) {
        if (attempt == ATTEMPTS || !isConflict.test(failure)) {
          throw failure;
        }
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(PAUSE.toNanos() * attempt));
      }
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
