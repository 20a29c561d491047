package headroom.subscriptions.events;

import headroom.subscriptions.SafeTraces;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sql.DataSource;
import org.postgresql.PGConnection;
import org.postgresql.PGNotification;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Tells listeners on every node that a write has committed. The word carries nothing and may stand
 * for many writes: a listener reads what it needs from the database.
 *
 * <p>Other nodes are told by NOTIFY from a thread of its own, because PostgreSQL lets only one
 * transaction that notifies commit at a time.
 */
public final class CommitSignals implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(CommitSignals.class);

  /** Bounds the announcements to 50 a second, however many writes there are. */
  private static final Duration PAUSE = Duration.ofMillis(20);

  /** How long the listener waits for word before it checks its connection and whether to stop. */
  private static final int LISTEN_MILLIS = 500;

  /** A connection that answers no ping in this time is taken for dead, and replaced. */
  private static final int PING_SECONDS = 5;

  private static final String WITH_EVENTS = " events";

  private final String node = UUID.randomUUID().toString();
  private final List<Runnable> changeListeners = new CopyOnWriteArrayList<>();
  private final List<Runnable> eventListeners = new CopyOnWriteArrayList<>();
  private final AtomicBoolean changed = new AtomicBoolean();
  private final AtomicBoolean logged = new AtomicBoolean();
  private final DataSource database;
  private final WorkerLoop announcer =
      new WorkerLoop("commit-announcer", Duration.ofSeconds(1), PAUSE, this::tellEveryone);
  private final WorkerLoop listener =
      new WorkerLoop("commit-listener", Duration.ofSeconds(1), this::listen);

  /** Keeps one of the data source's connections for as long as it runs. */
  public CommitSignals(DataSource database) {
    this.database = database;
  }

  /** Runs the listener, which must not block, soon after any write commits on any node. */
  public void onChange(Runnable listener) {
    changeListeners.add(listener);
  }

  /** Runs the listener, which must not block, as soon as there may be something to deliver. */
  public void onEvents(Runnable listener) {
    eventListeners.add(listener);
  }

  public void start() {
    announcer.start();
    listener.start();
  }

  public void stop() {
    announcer.stop();
    listener.stop();
  }

  /** Announces what is left, such as the writes of a command, for which no thread was started. */
  @Override
  public void close() {
    try {
      tellEveryone();
    } catch (DataAccessException away) {
      log.warn("Could not tell other nodes of the last writes; they will find them by polling");
    }
  }

  void announce(boolean events) {
    if (events) {
      logged.set(true);
      tell(eventListeners);
    }
    changed.set(true);
    announcer.wake();
  }

  private void tellEveryone() {
    if (changed.getAndSet(false)) {
      tell(changeListeners);
      String word = logged.getAndSet(false) ? node + WITH_EVENTS : node;
      JdbcClient.create(database)
          .sql("select pg_notify('headroom_commits', ?)")
          .param(word)
          .query(row -> {});
    }
  }

  private void listen() throws SQLException {
    try (Connection connection = database.getConnection();
        var statement = connection.createStatement()) {
      statement.execute("listen headroom_commits");
      // Whatever committed while nobody listened is news too.
      heard(true);
      PGConnection postgres = connection.unwrap(PGConnection.class);
      while (listener.isRunning()) {
        PGNotification[] words = postgres.getNotifications(LISTEN_MILLIS);
        if (words.length == 0 && !connection.isValid(PING_SECONDS)) {
          throw new SQLException("The listening connection is dead");
        }
        for (PGNotification word : words) {
          if (!word.getParameter().startsWith(node)) {
            heard(word.getParameter().endsWith(WITH_EVENTS));
          }
        }
      }
      statement.execute("unlisten headroom_commits");
    }
  }

  private void heard(boolean events) {
    if (events) {
      tell(eventListeners);
    }
    tell(changeListeners);
  }

  private static void tell(List<Runnable> listeners) {
    for (Runnable each : listeners) {
      try {
        each.run();
      } catch (RuntimeException failure) {
        log.error("A commit listener failed: {}", SafeTraces.withoutMessages(failure));
      }
    }
  }
}
