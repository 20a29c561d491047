package headroom.server.storage.database;

import static java.util.Objects.requireNonNull;

import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import javax.sql.DataSource;
import org.postgresql.Driver;
import org.springframework.jdbc.datasource.AbstractDriverBasedDataSource;

/**
 * Opens this process's connections, each with the time limits of its purpose. The limits are set on
 * the session, so that they hold on anybody's PostgreSQL.
 *
 * <p>A node's sessions each hold a shared advisory lock whose second key is the node's number. It
 * keeps nobody out, and marks them in {@code pg_locks} whatever their login or application name.
 */
public final class DatabaseSessions {
  /** The first key of the mark on all of a node's sessions: "HdRm" in ASCII. */
  static final int MEMBER = 0x4864526D;

  /** The first key of a second mark, on the session by which a node shows that it is awake. */
  static final int PULSE = MEMBER + 1;

  /**
   * The marks on this database's sessions, as {@code pid}, {@code kind} and {@code node}. Backups
   * and other programs have none.
   */
  public static final String MARKS =
      """
      (select pid, classid::bigint as kind, objid::bigint as node from pg_locks
       where locktype = 'advisory' and objsubid = 2 and classid in (%d, %d)
         and database = (select oid from pg_database where datname = current_database()))"""
          .formatted(MEMBER, PULSE);

  /**
   * A node's locks outlive it by at most one lock wait, or two for a row, and one idle time: 25 s.
   */
  private static final Map<String, String> BOUNDED =
      Map.of(
          "lock_timeout", "5s",
          "idle_in_transaction_session_timeout", "15s",
          // For a peer that has vanished, or has stopped reading a result.
          "tcp_user_timeout", "15s",
          "tcp_keepalives_idle", "5",
          "tcp_keepalives_interval", "5",
          "tcp_keepalives_count", "2");

  /** Nothing ends long work but a peer that answers no keepalive for a minute. */
  private static final Map<String, String> UNBOUNDED =
      Map.of(
          "lock_timeout", "0",
          "statement_timeout", "0",
          "transaction_timeout", "0",
          "idle_in_transaction_session_timeout", "0",
          "idle_session_timeout", "0",
          "tcp_user_timeout", "0",
          "tcp_keepalives_idle", "30",
          "tcp_keepalives_interval", "10",
          "tcp_keepalives_count", "3");

  /**
   * What the URL's {@code options} set stands, if asked. An older PostgreSQL lacks some of the
   * names.
   */
  private static final String CONFIGURE =
      """
      select count(set_config(name, wanted.value, false))
      from unnest(?::text[], ?::text[]) wanted (name, value) join pg_settings using (name)
      where not (? and source = 'client')""";

  /** For each step of connecting, and for the watch's statements, which take milliseconds. */
  private static final Duration ANSWER_WAIT = Duration.ofSeconds(5);

  /**
   * Longer than any statement should take. The watch frees a thread far sooner if its database is
   * gone.
   */
  private static final Duration STATEMENT_WAIT = Duration.ofMinutes(5);

  private final String url;
  private final BooleanSupplier diskIsFull;
  private final int node = new SecureRandom().nextInt(Integer.MAX_VALUE);

  /** The pool's connections, lent or not, with the process id of each one's session. */
  private final Map<Connection, Integer> pooled = new ConcurrentHashMap<>();

  /**
   * Creates the opener.
   *
   * @param diskIsFull asked when the database cannot be reached, and so cannot say why
   */
  DatabaseSessions(String url, BooleanSupplier diskIsFull) {
    this.url = url;
    this.diskIsFull = diskIsFull;
  }

  private interface Setup {
    void apply(Connection connection) throws SQLException;
  }

  int node() {
    return node;
  }

  DataSource forPool() {
    Duration wait =
        Optional.ofNullable(Driver.parseURL(url, null))
            .map(parts -> parts.getProperty("socketTimeout"))
            .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
            .orElse(STATEMENT_WAIT);
    return source(
        connection -> {
          configure(connection, BOUNDED, true);
          int pid = mark(connection, MEMBER);
          connection.setNetworkTimeout(Runnable::run, Math.toIntExact(wait.toMillis()));
          pooled.put(connection, pid);
        });
  }

  DataSource forLongWork() {
    return source(
        connection -> {
          configure(connection, UNBOUNDED, false);
          connection.setNetworkTimeout(Runnable::run, 0);
        });
  }

  Connection forWatch() throws SQLException {
    return open(
        connection -> {
          connection.setNetworkTimeout(Runnable::run, Math.toIntExact(ANSWER_WAIT.toMillis()));
          configure(connection, BOUNDED, true);
          mark(connection, PULSE);
          mark(connection, MEMBER);
        });
  }

  /** The pool's open connections, each with the process id of its session. */
  Map<Connection, Integer> pooled() throws SQLException {
    for (Connection connection : List.copyOf(pooled.keySet())) {
      if (connection.isClosed()) {
        pooled.remove(connection);
      }
    }
    return Map.copyOf(pooled);
  }

  private DataSource source(Setup setup) {
    return new AbstractDriverBasedDataSource() {
      @Override
      protected Connection getConnectionFromDriver(Properties unused) throws SQLException {
        return open(setup);
      }
    };
  }

  private Connection open(Setup setup) throws SQLException {
    Connection connection = connect();
    try {
      setup.apply(connection);
      return connection;
    } catch (SQLException | RuntimeException failure) {
      connection.close();
      throw failure;
    }
  }

  private Connection connect() throws SQLException {
    var defaults = new Properties();
    defaults.setProperty("ApplicationName", "headroom");
    defaults.setProperty("tcpKeepAlive", "true");
    defaults.setProperty("connectTimeout", Long.toString(ANSWER_WAIT.toSeconds()));
    defaults.setProperty("socketTimeout", Long.toString(ANSWER_WAIT.toSeconds()));
    // Of several hosts, the one that takes writes; while none does, any that answers reads.
    defaults.setProperty("targetServerType", "preferPrimary");
    defaults.setProperty("reWriteBatchedInserts", "true");
    // A group of reports then goes in one write, and wakes PostgreSQL once.
    defaults.setProperty("maxSendBufferSize", "65536");
    // The server's error details quote the values of rows, which must not reach a log.
    defaults.setProperty("logServerErrorDetail", "false");
    try {
      return requireNonNull(new Driver().connect(url, defaults));
    } catch (SQLException failure) {
      if (diskIsFull.getAsBoolean()) {
        throw new SQLException("The disk is full", DatabaseFaults.DISK_FULL, failure);
      }
      throw failure;
    }
  }

  private static void configure(
      Connection connection, Map<String, String> settings, boolean urlWins) throws SQLException {
    String[] names = settings.keySet().toArray(String[]::new);
    try (var statement = connection.prepareStatement(CONFIGURE)) {
      statement.setObject(1, names);
      statement.setObject(2, Arrays.stream(names).map(settings::get).toArray(String[]::new));
      statement.setBoolean(3, urlWins);
      statement.execute();
    }
  }

  private int mark(Connection connection, int kind) throws SQLException {
    try (var statement =
        connection.prepareStatement("select pg_backend_pid(), pg_advisory_lock_shared(?, ?)")) {
      statement.setInt(1, kind);
      statement.setInt(2, node);
      try (ResultSet row = statement.executeQuery()) {
        row.next();
        return row.getInt(1);
      }
    }
  }
}
