package headroom.server.storage.database;

import static java.util.Objects.requireNonNull;

import headroom.subscriptions.events.WorkerLoop;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/**
 * Learns the database's condition every second, on a connection outside the pool, and logs each
 * change once. Its statements are also this node's pulse.
 */
final class DatabaseWatch implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(DatabaseWatch.class);

  private static final Duration EVERY = Duration.ofSeconds(1);

  /** However many probes ask, the database is asked ten times a second at most. */
  private static final Duration REST = Duration.ofMillis(100);

  /** A probe gets its answer within this time, even from a database that gives none. */
  private static final Duration PROBE_WAIT = Duration.ofSeconds(3);

  /**
   * A disk counts as full this long after a write found it so, which keeps readiness from
   * flickering.
   */
  private static final Duration FULL_FOR = Duration.ofSeconds(3);

  /** One broken connection may be chance. When a new one fails too, the pool's are no better. */
  private static final int SILENCES = 2;

  /**
   * Takes 4 MB of new space and gives it back. Unlogged, since a full log would stop PostgreSQL.
   */
  private static final String TRY_SPACE =
      "create unlogged table space_probe_%d as select repeat('x', 1000) from generate_series(1, 4000)";

  private final DatabaseSessions sessions;
  private final DeadSessions dead;
  private final Runnable renewPool;
  private final WorkerLoop loop = new WorkerLoop("database-watch", EVERY, REST, this::round);
  private final AtomicReference<CompletableFuture<DatabaseCondition>> next =
      new AtomicReference<>(new CompletableFuture<>());
  private final AtomicBoolean writeRefused = new AtomicBoolean();
  private volatile long fullUntil = System.nanoTime();
  private volatile @Nullable Connection connection;
  private DatabaseCondition last = DatabaseCondition.WRITABLE;
  private int silences;

  /**
   * Creates a watch, which does nothing until it is started.
   *
   * @param renewPool replaces each of the pool's connections once it is not in use
   */
  DatabaseWatch(DatabaseSessions sessions, Runnable renewPool) {
    this.sessions = sessions;
    this.dead = new DeadSessions(sessions);
    this.renewPool = renewPool;
  }

  void start() {
    loop.start();
  }

  /** Takes note of a failure on one of the pool's connections. */
  void saw(SQLException failure) {
    DatabaseCondition shown = DatabaseFaults.condition(failure).orElse(DatabaseCondition.WRITABLE);
    if (shown == DatabaseCondition.READ_ONLY) {
      writeRefused.set(true);
    } else if (shown == DatabaseCondition.DISK_FULL) {
      fullUntil = System.nanoTime() + FULL_FOR.toNanos();
    }
  }

  /** The condition as found after this call. */
  DatabaseCondition ask() {
    CompletableFuture<DatabaseCondition> answer = requireNonNull(next.get()).copy();
    loop.wake();
    return answer
        .completeOnTimeout(
            DatabaseCondition.UNREACHABLE, PROBE_WAIT.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }

  private void round() throws SQLException {
    CompletableFuture<DatabaseCondition> answer = next.getAndSet(new CompletableFuture<>());
    boolean refused = writeRefused.getAndSet(false);
    DatabaseCondition found = look(refused);
    // A session that began read-only stays so, and one on a former primary always will.
    if (found != DatabaseCondition.READ_ONLY && (refused || last == DatabaseCondition.READ_ONLY)) {
      renewPool.run();
    }
    if (found != last && loop.isRunning()) {
      report(found);
    }
    last = found;
    answer.complete(found);
    sweep();
  }

  private DatabaseCondition look(boolean refused) throws SQLException {
    if (connection != null && !refused && last != DatabaseCondition.READ_ONLY) {
      try {
        return examine(requireNonNull(connection));
      } catch (SQLException | DataAccessException broken) {
        // A new connection tells whether the fault is the database's.
        silences++;
      }
    }
    // The old one goes last, so that the pulse has no gap.
    Connection old = connection;
    connection = null;
    try {
      Connection fresh = sessions.forWatch();
      connection = fresh;
      return examine(fresh);
    } catch (SQLException | DataAccessException failure) {
      silences = DatabaseFaults.isSilence(failure) ? silences + 1 : 0;
      return DatabaseFaults.condition(failure).orElse(DatabaseCondition.UNREACHABLE);
    } finally {
      if (old != null) {
        old.close();
      }
    }
  }

  private DatabaseCondition examine(Connection open) throws SQLException {
    boolean readOnly =
        over(open)
            .sql("select current_setting('transaction_read_only')::boolean")
            .query(Boolean.class)
            .single();
    silences = 0;
    if (readOnly) {
      return DatabaseCondition.READ_ONLY;
    }
    // An unready node gets no writes to learn from, so it must try the disk itself.
    return System.nanoTime() - fullUntil < 0
            || (last == DatabaseCondition.DISK_FULL && !hasSpace(open))
        ? DatabaseCondition.DISK_FULL
        : DatabaseCondition.WRITABLE;
  }

  private boolean hasSpace(Connection open) throws SQLException {
    open.setAutoCommit(false);
    try {
      over(open).sql(TRY_SPACE.formatted(sessions.node())).update();
      return true;
    } catch (DataAccessException failure) {
      // A login that may not make tables leaves it to the next write to tell.
      return DatabaseFaults.condition(failure).isEmpty();
    } finally {
      open.rollback();
      open.setAutoCommit(true);
    }
  }

  private void sweep() throws SQLException {
    Connection open = connection;
    if (silences >= SILENCES) {
      dead.dropAll();
    } else if (open != null && !open.isClosed()) {
      try {
        dead.dropOrphans(over(open));
        dead.endAbandoned(over(open));
      } catch (DataAccessException failure) {
        // The next round names a fault of the database's.
        if (DatabaseFaults.condition(failure).isEmpty()) {
          throw failure;
        }
      }
    }
  }

  private static void report(DatabaseCondition found) {
    if (found == DatabaseCondition.WRITABLE) {
      log.info("{}", found.sentence());
    } else {
      log.error(
          "{} This node is not ready, and recovers by itself once that is mended.",
          found.sentence());
    }
  }

  private static JdbcClient over(Connection connection) {
    return JdbcClient.create(new SingleConnectionDataSource(connection, true));
  }

  @Override
  public void close() {
    loop.stop();
    Connection open = connection;
    try {
      if (open != null) {
        open.close();
      }
    } catch (SQLException gone) {
      log.debug("The watch's connection was closed already");
    }
  }
}
