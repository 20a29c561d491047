package headroom.server.storage;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Walks the resources of one type in the order of their storage ids: those that were first stored
 * by {@code until}, and changed after {@code since}.
 */
@Component
public final class ResourceRanges {
  /** HAPI's columns have no zone, and hold the wall time of this JVM, as a Timestamp binds it. */
  private static final String CANDIDATES =
      " from hfj_resource where res_type = :type and res_published <= :until and res_updated > :since ";

  private final JdbcClient jdbc;

  /** The storage ids from one to another, both included. */
  public record Range(long from, long to) {}

  /** A resource's storage id and its FHIR id. */
  public record Key(long position, String id) {}

  ResourceRanges(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** Ranges that each hold at most so many resources. */
  public List<Range> split(String type, @Nullable Instant since, Instant until, int size) {
    return select(
            "select min(res_id), max(res_id) from (select res_id, (row_number() over (order by res_id) - 1) / "
                + size
                + " as file"
                + CANDIDATES
                + ") numbered group by file order by file",
            type,
            since,
            until)
        .query((row, number) -> new Range(row.getLong(1), row.getLong(2)))
        .list();
  }

  /** The first few resources of a range. */
  public List<Key> keys(
      String type, @Nullable Instant since, Instant until, Range range, int limit) {
    return select(
            "select res_id, fhir_id"
                + CANDIDATES
                + "and res_id between :from and :to order by res_id limit "
                + limit,
            type,
            since,
            until)
        .param("from", range.from())
        .param("to", range.to())
        .query((row, number) -> new Key(row.getLong(1), row.getString(2)))
        .list();
  }

  private JdbcClient.StatementSpec select(
      String sql, String type, @Nullable Instant since, Instant until) {
    return jdbc.sql(sql)
        .param("type", type)
        .param("until", Timestamp.from(until))
        .param("since", Timestamp.from(Objects.requireNonNullElse(since, Instant.EPOCH)));
  }
}
