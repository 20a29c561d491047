package headroom.server.ops.retention;

import headroom.server.storage.AgedResource;
import headroom.server.storage.AgedResources;
import headroom.subscriptions.Transactions;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** One pass over what has aged, in short transactions that leave room for the server's work. */
final class RetentionPass {
  /** Keeps each transaction, and so each lock that a writer may want, to some tens of ms. */
  static final int BATCH = 100;

  /** Held for each batch. A node that finds it taken leaves the pass to the one that has it. */
  static final String LOCK = "retention";

  private final AgedResources rows;
  private final Transactions transactions;
  private final JdbcClient jdbc;
  private final Instant now;
  private boolean abandoned;

  private record Batch(List<AgedResource> seen, int erased) {}

  RetentionPass(AgedResources rows, Transactions transactions, JdbcClient jdbc, Instant now) {
    this.rows = rows;
    this.transactions = transactions;
    this.jdbc = jdbc;
    this.now = now;
  }

  /** What last changed before this has been kept long enough. */
  LocalDateTime cutoff(Duration kept) {
    return LocalDateTime.ofInstant(now.minus(kept), ZoneId.systemDefault());
  }

  /**
   * Erases the aged resources of a type that {@code choose} picks, and returns how many.
   *
   * @param choose runs in the batch's transaction, and may add dependants or clear other tables
   */
  int erase(String type, Duration kept, UnaryOperator<List<AgedResource>> choose) {
    int erased = 0;
    Optional<Batch> batch = next(type, kept, null, choose);
    while (batch.isPresent()) {
      erased += batch.get().erased();
      List<AgedResource> seen = batch.get().seen();
      batch =
          seen.size() < BATCH ? Optional.empty() : next(type, kept, seen.get(BATCH - 1), choose);
    }
    return erased;
  }

  private Optional<Batch> next(
      String type,
      Duration kept,
      @Nullable AgedResource after,
      UnaryOperator<List<AgedResource>> choose) {
    return inTurn(
        () -> {
          List<AgedResource> seen = rows.unchangedSince(type, cutoff(kept), after, BATCH);
          Set<AgedResource> chosen = Set.copyOf(choose.apply(seen));
          rows.erase(chosen);
          return new Batch(seen, chosen.size());
        });
  }

  /** Erases the aged earlier versions of a type's resources, except those that are spared. */
  void eraseVersions(String type, Duration kept, Collection<String> spared) {
    int erased;
    do {
      erased = inTurn(() -> rows.eraseVersions(type, cutoff(kept), spared, BATCH)).orElse(0);
    } while (erased == BATCH);
  }

  /** Runs one batch, then rests for as long as it took. Empty once the pass is given up. */
  private <T> Optional<T> inTurn(Supplier<T> batch) {
    if (abandoned || Thread.currentThread().isInterrupted()) {
      return Optional.empty();
    }
    long start = System.nanoTime();
    Optional<T> result =
        transactions.run(() -> tryLock() ? Optional.of(batch.get()) : Optional.empty());
    abandoned = result.isEmpty();
    LockSupport.parkNanos(System.nanoTime() - start);
    return result;
  }

  private boolean tryLock() {
    return jdbc.sql("select pg_try_advisory_xact_lock(hashtextextended(?, 0))")
        .param(LOCK)
        .query(Boolean.class)
        .single();
  }
}
