package headroom.server.capacity.inbox;

import headroom.server.support.Failure;
import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.DateOrder;
import headroom.server.support.tabular.Table;
import java.nio.charset.Charset;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * The stored senders. Their times are the database's, or a demo's frozen clock's, so all nodes
 * agree.
 */
@Component
public final class FileSenders {
  static final String NOW = "coalesce((select frozen_at from deployment), now())";
  private static final String SELECT = "select *, " + NOW + " as now from inbox_sender ";

  private final JdbcClient jdbc;

  public FileSenders(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  public List<SenderState> all() {
    return jdbc.sql(SELECT + "order by id").query(FileSenders::read).list();
  }

  /** Adds a sender, or replaces its settings and has its refused files tried again. */
  public void save(FileSender sender) {
    FileSender.Reading reading = sender.reading();
    Table.Options options = reading.options();
    try {
      jdbc.sql(
"""
with retried as (delete from inbox_file where sender = ? and refused)
insert into inbox_sender (id, login, folder, finished_by, quiet_after_seconds, mapping, zone, encoding,
                          date_order, sheet, file_time, round, skip_errors, heard_at)
values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, %s)
on conflict (id) do update set
  (login, folder, finished_by, quiet_after_seconds, mapping, zone, encoding, date_order, sheet,
   file_time, round, skip_errors) =
  (excluded.login, excluded.folder, excluded.finished_by, excluded.quiet_after_seconds, excluded.mapping,
   excluded.zone, excluded.encoding, excluded.date_order, excluded.sheet, excluded.file_time,
   excluded.round, excluded.skip_errors)"""
                  .formatted(NOW))
          .params(
              sender.id(),
              sender.id(),
              sender.login(),
              sender.folder(),
              sender.finishedBy().name(),
              sender.quietAfter().toSeconds())
          .param(reading.mapping().lines().toArray(String[]::new))
          .param(Objects.toString(reading.zone(), null))
          .param(Objects.toString(options.encoding(), null))
          .param(Objects.toString(options.dateOrder(), null))
          .param(options.sheet())
          .params(reading.fileTime(), reading.round(), reading.skipErrors())
          .update();
    } catch (DuplicateKeyException taken) {
      throw new Failure(
          "--folder: another sender has the folder " + sender.folder() + "; give each its own.",
          taken);
    }
  }

  /** Answers whether there was such a sender. Its files stay where they are. */
  public boolean remove(String id) {
    return jdbc.sql("delete from inbox_sender where id = ?").param(id).update() == 1;
  }

  public Optional<SenderState> find(String id) {
    return jdbc.sql(SELECT + "where id = ?").param(id).query(FileSenders::read).optional();
  }

  /** The sender, locked until the transaction ends. */
  Optional<SenderState> lock(String id) {
    return jdbc.sql(SELECT + "where id = ? for no key update")
        .param(id)
        .query(FileSenders::read)
        .optional();
  }

  void heard(String id, Instant newestCount, Set<String> facilities) {
    jdbc.sql(
            "update inbox_sender set heard_at = "
                + NOW
                + ", newest_count = ?, facilities = ?, announced_at = null where id = ?")
        .param(newestCount.atOffset(ZoneOffset.UTC))
        .param(facilities.toArray(String[]::new))
        .param(id)
        .update();
  }

  void announced(String id) {
    jdbc.sql("update inbox_sender set announced_at = " + NOW + " where id = ?").param(id).update();
  }

  void setRefused(String id, boolean refused) {
    jdbc.sql("update inbox_sender set refused = ? where id = ?").params(refused, id).update();
  }

  void setTrouble(String id, @Nullable String trouble) {
    jdbc.sql("update inbox_sender set trouble = ? where id = ?").param(trouble).param(id).update();
  }

  private static SenderState read(ResultSet row, int number) throws SQLException {
    var options =
        new Table.Options(
            optional(row, "encoding", Charset::forName),
            optional(row, "date_order", DateOrder::valueOf),
            row.getString("sheet"));
    var reading =
        new FileSender.Reading(
            new ColumnMapping(list(row, "mapping")),
            options,
            optional(row, "zone", ZoneId::of),
            row.getBoolean("file_time"),
            row.getBoolean("round"),
            row.getBoolean("skip_errors"));
    var sender =
        new FileSender(
            row.getString("id"),
            row.getString("login"),
            row.getString("folder"),
            FileSender.Finish.valueOf(row.getString("finished_by")),
            Duration.ofSeconds(row.getLong("quiet_after_seconds")),
            reading);
    return new SenderState(
        sender,
        Objects.requireNonNull(time(row, "now")),
        Objects.requireNonNull(time(row, "heard_at")),
        time(row, "newest_count"),
        list(row, "facilities"),
        time(row, "announced_at"),
        row.getBoolean("refused"),
        row.getString("trouble"));
  }

  private static <T> @Nullable T optional(ResultSet row, String column, Function<String, T> parser)
      throws SQLException {
    String text = row.getString(column);
    return text == null ? null : parser.apply(text);
  }

  private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
    OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
    return time == null ? null : time.toInstant();
  }

  private static List<String> list(ResultSet row, String column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
  }
}
