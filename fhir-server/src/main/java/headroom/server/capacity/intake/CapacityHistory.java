package headroom.server.capacity.intake;

import static java.time.ZoneOffset.UTC;

import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads the counts that the ledger holds. An empty list of figures stands for all of them. */
@Component
public final class CapacityHistory {
  /**
   * The rows of {@code capacity_report} that hold the figure of {@code held}, a row of {@code
   * capacity_latest}. Given a plain range and {@code = any}, PostgreSQL expects a single row, and
   * sorts a facility's whole history instead of stepping back from its end.
   */
  public static final String HOLDING =
      "facility = held.facility and (at, seq) >= (held.first_at, 0) and array_position(figures, held.figure) is not null";

  private static final String HELD =
      "held.facility = any (:facilities) and (:figures::text[] is null or held.figure = any (:figures))";

  private static final String COUNTS =
      """
      select facility, figure, count, at, observation
      from capacity_report, unnest(figures, counts) as counted (figure, count)
      where facility = any (:facilities) and (:figures::text[] is null or figure = any (:figures))
      """;

  private final JdbcClient jdbc;

  CapacityHistory(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** The newest count of each facility and figure. */
  public List<ReportedCount> latest(Collection<String> facilities, Collection<Figure> figures) {
    return select(
            "select facility, figure, count, at, observation from capacity_latest held where "
                + HELD,
            facilities,
            figures)
        .query(CapacityHistory::count)
        .list();
  }

  /** The count of each facility and figure that was the newest at this instant. */
  public List<ReportedCount> asOf(
      Collection<String> facilities, Collection<Figure> figures, Instant at) {
    return select(
            """
            select held.facility, held.figure, report.count, report.at, report.observation
            from capacity_latest held, lateral (
              select counts[array_position(figures, held.figure)] as count, at, observation
              from capacity_report
              where %s and at <= least(held.at, :at)
              order by at desc, seq desc limit 1) report
            where %s"""
                .formatted(HOLDING, HELD),
            facilities,
            figures)
        .param("at", at.atOffset(UTC))
        .query(CapacityHistory::count)
        .list();
  }

  /** The counts reported for {@code [start, end]}, oldest first, and of one instant as received. */
  public List<ReportedCount> between(
      Collection<String> facilities,
      Collection<Figure> figures,
      Instant start,
      Instant end,
      int limit) {
    return select(
            COUNTS + "and at between :start and :end order by at, seq, figure limit :limit",
            facilities,
            figures)
        .param("start", start.atOffset(UTC))
        .param("end", end.atOffset(UTC))
        .param("limit", limit)
        .query(CapacityHistory::count)
        .list();
  }

  /** Every count that the facility reported for exactly this instant, as received. */
  public List<ReportedCount> reportedFor(String facility, Instant at) {
    return between(List.of(facility), List.of(), at, at, Integer.MAX_VALUE);
  }

  private JdbcClient.StatementSpec select(
      String sql, Collection<String> facilities, Collection<Figure> figures) {
    return jdbc.sql(sql)
        .param("facilities", facilities.toArray(String[]::new))
        .param("figures", codes(figures));
  }

  private static String @Nullable [] codes(Collection<Figure> figures) {
    return figures.isEmpty() ? null : figures.stream().map(Figure::code).toArray(String[]::new);
  }

  private static ReportedCount count(ResultSet row, int number) throws SQLException {
    return new ReportedCount(
        row.getString(1),
        Figures.byCode(row.getString(2)).orElseThrow(),
        row.getInt(3),
        row.getObject(4, OffsetDateTime.class).toInstant(),
        row.getString(5));
  }
}
