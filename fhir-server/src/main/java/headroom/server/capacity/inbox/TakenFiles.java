package headroom.server.capacity.inbox;

import headroom.server.storage.database.Database;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.stereotype.Component;

/**
 * The record of the files that have been taken, and the lock under which one node at a time adds to
 * it.
 */
@Component
final class TakenFiles {
  /**
   * A file that has gone is remembered this long, in case its folder is only away, as a share is
   * when it is not mounted.
   */
  private static final Duration REMEMBERED = Duration.ofDays(30);

  private final JdbcClient jdbc;
  private final DataSource database;

  /**
   * The last version that was taken of a file.
   *
   * @param answered whether its result lies beside it
   */
  record Taken(String version, Duration age, boolean answered) {
    boolean isForgettable() {
      return age.compareTo(REMEMBERED) > 0;
    }
  }

  TakenFiles(JdbcClient jdbc, Database database) {
    this.jdbc = jdbc;
    this.database = database.dataSource();
  }

  /**
   * Does the work unless another node is at this sender's files. The lock is a connection's, since
   * an import takes many transactions, and ends with a node that dies.
   */
  void exclusively(String sender, Runnable work) throws SQLException {
    try (Connection connection = database.getConnection()) {
      JdbcClient session = JdbcClient.create(new SingleConnectionDataSource(connection, true));
      String lock = "inbox " + sender;
      if (session
          .sql("select pg_try_advisory_lock(hashtextextended(?, 0))")
          .param(lock)
          .query(Boolean.class)
          .single()) {
        try {
          work.run();
        } finally {
          session
              .sql("select pg_advisory_unlock(hashtextextended(?, 0))")
              .param(lock)
              .query(row -> {});
        }
      }
    }
  }

  /** A sender's files by name. */
  Map<String, Taken> of(String sender) {
    Map<String, Taken> taken = new HashMap<>();
    jdbc.sql(
            "select name, version, extract(epoch from "
                + FileSenders.NOW
                + " - taken_at)::bigint, answered from inbox_file where sender = ?")
        .param(sender)
        .query(
            row -> {
              taken.put(
                  row.getString(1),
                  new Taken(
                      row.getString(2), Duration.ofSeconds(row.getLong(3)), row.getBoolean(4)));
            });
    return taken;
  }

  void add(String sender, Arrival file, boolean refused, String result) {
    jdbc.sql(
"""
insert into inbox_file (sender, name, version, taken_at, refused, result, answered)
values (?, ?, ?, %s, ?, ?, false)
on conflict (sender, name) do update set (version, taken_at, refused, result, answered) =
  (excluded.version, excluded.taken_at, excluded.refused, excluded.result, false)"""
                .formatted(FileSenders.NOW))
        .params(sender, file.name(), file.version(), refused, result)
        .update();
  }

  Optional<String> result(String sender, Arrival file) {
    return jdbc.sql("select result from inbox_file where sender = ? and name = ? and version = ?")
        .params(sender, file.name(), file.version())
        .query(String.class)
        .optional();
  }

  void setAnswered(String sender, String name, boolean answered) {
    jdbc.sql("update inbox_file set answered = ? where sender = ? and name = ?")
        .params(answered, sender, name)
        .update();
  }

  void forget(String sender, String name) {
    jdbc.sql("delete from inbox_file where sender = ? and name = ?").params(sender, name).update();
  }
}
