package headroom.server.capacity.intake;

import static java.time.ZoneOffset.UTC;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import headroom.profiles.capacity.CapacityReport;
import headroom.server.storage.JsonRows;
import headroom.subscriptions.Transactions;
import headroom.terminology.Figure;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.Observation;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Writes the history of counts, and the latest count of each figure. One lock per facility orders
 * its writers, so that their rows cannot deadlock and "received later" has one meaning.
 */
@Component
final class CapacityLedger {
  /**
   * All that reports cost beyond their Observations, in one round trip. No two are of one facility.
   * The last part sees the latest counts as they were before.
   */
  private static final String RECORD =
      """
      with report as (
        select coalesce(seq, nextval('capacity_report_seq_seq')) as place, *
        from json_to_recordset(?::json) as sent (facility text, plan text, lock text, observation text, at timestamptz,
          panel boolean, figures text[], counts integer[], categories text[], receipts uuid[], seq bigint)
        where $admitted),
      history as (
        insert into capacity_report (seq, facility, at, observation, panel, figures, counts, categories)
        select place, facility, at, observation, panel, figures, counts, nullif(categories, '{}') from report),
      receipts as (insert into capacity_receipt select unnest(receipts), observation from report),
      latest as (
        insert into capacity_latest as held (facility, figure, count, at, seq, first_at, observation)
        select facility, unnest(figures), unnest(counts), at, place, at, observation from report
        on conflict (facility, figure) do update set
          first_at = least(held.first_at, excluded.at),
          at = greatest(held.at, excluded.at),
          seq = case when $newer then excluded.seq else held.seq end,
          count = case when $newer then excluded.count else held.count end,
          observation = case when $newer then excluded.observation else held.observation end
        returning figure, observation)
      select facility, array(select figure from latest where observation = report.observation) as holds, before.*
      from report, lateral (select coalesce(array_agg(figure), '{}') as figures, coalesce(array_agg(count), '{}') as counts
                            from capacity_latest where facility = report.facility) before"""
          .replace("$newer", "(excluded.at, excluded.seq) > (held.at, held.seq)");

  private static final String IN_TURN =
      RECORD.replace("$admitted", "pg_advisory_xact_lock(hashtextextended(lock, 0)) is not null");

  /**
   * A resend that commits during this statement is caught by the receipts' key, and the transaction
   * runs again.
   */
  private static final String IF_ROUTINE =
      RECORD.replace(
          "$admitted",
          """
          case when (select plan is not distinct from sent.plan from facility where id = sent.facility)
                and (plan is null or (select not wants_figures && figures from plan_state where plan = sent.plan))
                and (receipts = '{}' or (select true from capacity_receipt where key = any (receipts) limit 1) is null)
               then pg_try_advisory_xact_lock(hashtextextended(lock, 0)) end""");

  /** Gives each figure that a report held to the newest other report of it, if there is one. */
  private static final String FALL_BACK =
      """
      with earlier as (
        select held.figure, report.*
        from capacity_latest held
        left join lateral (
          select at, seq, observation, counts[array_position(figures, held.figure)] as count
          from capacity_report
          where %s
          order by at desc, seq desc limit 1) report on true
        where held.facility = :facility and held.observation = :observation),
      dropped as (
        delete from capacity_latest
        where facility = :facility and figure in (select figure from earlier where at is null))
      update capacity_latest held
      set (at, seq, count, observation) = (earlier.at, earlier.seq, earlier.count, earlier.observation)
      from earlier
      where held.facility = :facility and held.figure = earlier.figure and earlier.at is not null"""
          .formatted(CapacityHistory.HOLDING);

  private final JdbcClient jdbc;
  private final Transactions transactions;

  CapacityLedger(JdbcClient jdbc, Transactions transactions) {
    this.jdbc = jdbc;
    this.transactions = transactions;
  }

  static String lockName(String facility) {
    return "capacity " + facility;
  }

  /**
   * The figures in which a report is now the latest, each by its code.
   *
   * @param latest the report's counts
   * @param replaced the counts that stood before, where there were any
   */
  record Entered(Map<String, Integer> latest, Map<String, Integer> replaced) {
    /** What the sender should know if some of its counts came too late. */
    Optional<String> lateness(CapacityReport report) {
      List<String> late =
          report.counts().keySet().stream()
              .map(Figure::code)
              .filter(code -> !latest.containsKey(code))
              .toList();
      return late.isEmpty()
          ? Optional.empty()
          : Optional.of(
              "A newer report stands, so these are kept as history only: "
                  + String.join(", ", late));
    }
  }

  /** Enters a report, once its facility's lock is free. */
  Entered record(LedgerEntry entry) {
    return requireNonNull(record(IN_TURN, List.of(entry)).get(entry.facility()));
  }

  /**
   * Enters those of the reports that need no wait and no other step, and returns them by facility.
   * Passed over are a resend, a report with a figure that the plan wants, and one whose facility is
   * being written to or has changed its plan.
   */
  Map<String, Entered> recordRoutine(List<LedgerEntry> entries) {
    return record(IF_ROUTINE, entries);
  }

  private Map<String, Entered> record(String sql, List<LedgerEntry> entries) {
    Map<String, LedgerEntry> sent = Maps.uniqueIndex(entries, LedgerEntry::facility);
    Map<String, Entered> entered = new HashMap<>();
    jdbc.sql(sql)
        .param(JsonRows.of(entries))
        .query(
            row -> {
              LedgerEntry entry = requireNonNull(sent.get(row.getString("facility")));
              List<String> holds = column(row, "holds", String[].class);
              entered.put(
                  entry.facility(),
                  new Entered(
                      among(holds, entry.figures(), entry.counts()),
                      among(
                          holds,
                          column(row, "figures", String[].class),
                          column(row, "counts", Integer[].class))));
            });
    return entered;
  }

  private static Map<String, Integer> among(
      List<String> wanted, List<String> figures, List<Integer> counts) {
    Map<String, Integer> found = new HashMap<>();
    for (int i = 0; i < figures.size(); i++) {
      if (wanted.contains(figures.get(i))) {
        found.put(figures.get(i), counts.get(i));
      }
    }
    return found;
  }

  private static <T> List<T> column(ResultSet row, String name, Class<T[]> type)
      throws SQLException {
    return List.of(type.cast(row.getArray(name).getArray()));
  }

  /** Takes note of the categories that a report has gained since it was entered. */
  void recategorise(String id, Observation report, Instant at) {
    jdbc.sql(
            "update capacity_report set categories = ? where (facility, at, observation) = (?, ?, ?)")
        .param(LedgerEntry.categoriesOf(report).toArray(String[]::new))
        .params(ReportWriter.facility(report), at.atOffset(UTC), id)
        .update();
  }

  /** Takes a report out, and returns the place that it had in the order of receipt. */
  Optional<Long> withdraw(String facility, Instant at, String observation) {
    transactions.lock(lockName(facility));
    Optional<Long> seq =
        jdbc.sql(
                "delete from capacity_report where (facility, at, observation) = (?, ?, ?) returning seq")
            .params(facility, at.atOffset(UTC), observation)
            .query(Long.class)
            .optional();
    jdbc.sql(FALL_BACK).param("facility", facility).param("observation", observation).update();
    return seq;
  }
}
