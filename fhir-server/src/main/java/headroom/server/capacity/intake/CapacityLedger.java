package headroom.server.capacity.intake;

import static java.time.ZoneOffset.UTC;

import headroom.profiles.subscription.Topic;
import headroom.server.storage.Admission;
import headroom.server.storage.JsonRows;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.events.Outbox;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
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
   * All that reports cost beyond their Observations, as queries of a WITH. No two are of one
   * facility.
   */
  private static final String ENTER =
      """
      entry as (
        select coalesce(seq, nextval('capacity_report_seq_seq')) as place, *
        from json_to_recordset(?::json) as sent (facility text, plan text, lock text, observation text, at timestamptz, panel boolean,
          figures text[], counts integer[], least_usual bigint[], most_usual bigint[], categories text[], receipts uuid[], seq bigint)
        where $taken),
      history as (
        insert into capacity_report (seq, facility, at, observation, panel, figures, counts, categories)
        select place, facility, at, observation, panel, figures, counts, nullif(categories, '{}') from entry),
      receipts as (insert into capacity_receipt select unnest(receipts), observation from entry),
      latest as (
        insert into capacity_latest as held (facility, figure, count, at, seq, first_at, observation)
        select facility, unnest(figures), unnest(counts), at, place, at, observation from entry
        on conflict (facility, figure) do update set
          first_at = least(held.first_at, excluded.at),
          at = greatest(held.at, excluded.at),
          seq = case when $newer then excluded.seq else held.seq end,
          count = case when $newer then excluded.count else held.count end,
          observation = case when $newer then excluded.observation else held.observation end
        returning figure, count, observation)"""
          .replace("$newer", "(excluded.at, excluded.seq) > (held.at, held.seq)");

  /** The inner query sees the latest counts as they were before. */
  private static final String IN_TURN =
      """
      with %s
      select figure, count,
        (select count from capacity_latest was where (was.facility, was.figure) = (entry.facility, latest.figure)) as before
      from latest join entry using (observation)"""
          .formatted(
              ENTER.replace(
                  "$taken", "pg_advisory_xact_lock(hashtextextended(lock, 0)) is not null"));

  /**
   * A resend that commits during this statement is caught by the receipts' key, and the transaction
   * runs again.
   */
  private static final String IF_ROUTINE =
      ENTER.replace(
              "$taken",
              """
              case when (select plan is not distinct from sent.plan from facility where id = sent.facility)
                    and (plan is null or (select not wants_figures && figures from plan_state where plan = sent.plan))
                    and (receipts = '{}' or (select true from capacity_receipt where key = any (receipts) limit 1) is null)
                    and not exists (select from capacity_latest was where was.facility = sent.facility and was.at <= sent.at
                      and count not between least_usual[array_position(figures, figure)] and most_usual[array_position(figures, figure)])
                   then pg_try_advisory_xact_lock(hashtextextended(lock, 0)) end""")
          + """
          ,
          admitted as materialized (
            select observation, array(select figure from latest where observation = entry.observation) as holds,
              array(select watched(?)) as watched
            from entry)""";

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

  /** The statement also asks who is watching, for which {@link Outbox} would make a round trip. */
  private static final List<String> WATCHABLE_AS = List.of("Observation", Topic.CAPACITY.url());

  private final JdbcClient jdbc;
  private final Outbox outbox;
  private final Transactions transactions;

  CapacityLedger(JdbcClient jdbc, Outbox outbox, Transactions transactions) {
    this.outbox = outbox;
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
  record Entered(Map<String, Integer> latest, Map<String, Integer> replaced) {}

  /** Enters a report, once its facility's lock is free. */
  Entered record(LedgerEntry entry) {
    var entered = new Entered(new HashMap<>(), new HashMap<>());
    jdbc.sql(IN_TURN)
        .param(JsonRows.of(List.of(entry)))
        .query(
            row -> {
              entered.latest().put(row.getString("figure"), row.getInt("count"));
              if (row.getObject("before") instanceof Integer before) {
                entered.replaced().put(row.getString("figure"), before);
              }
            });
    return entered;
  }

  /**
   * Enters, and so admits, those of the reports that need no wait and no other step. Passed over
   * are a resend, an unusual count, a figure that the plan wants, and a facility that is being
   * written to or has changed its plan.
   *
   * @param entered is told of each that is entered, by its id, in which figures it is the latest
   */
  Admission routine(List<LedgerEntry> entries, BiConsumer<String, List<String>> entered) {
    return new Admission(
        IF_ROUTINE,
        List.of(JsonRows.of(entries), WATCHABLE_AS.toArray(String[]::new)),
        row -> {
          entered.accept(row.getString("observation"), codes(row, "holds"));
          outbox.told(WATCHABLE_AS, codes(row, "watched"));
        });
  }

  private static List<String> codes(ResultSet row, String column) throws SQLException {
    return List.of((String[]) row.getArray(column).getArray());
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
