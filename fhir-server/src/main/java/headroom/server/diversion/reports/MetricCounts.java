package headroom.server.diversion.reports;

import static java.time.ZoneOffset.UTC;

import headroom.terminology.EdStatus;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Counts what the {@link ReportLedger} recorded. */
@Component
final class MetricCounts {
  /** One statement, so that all of its figures come from one moment. */
  private static final String SUMS =
      """
      with counted as (select * from report_run where plan = :plan and counted >= :start and counted < :end),
           declined as (select * from report_decline where plan = :plan and at >= :start and at < :end),
           missed as (select * from report_miss where plan = :plan and due >= :start and due < :end),
           called as (select * from report_roll_call where plan = :plan and at >= :start and at < :end),
           arrival as (select reached, extract(epoch from transferred - arrived) / 60 as minutes
                       from report_run where plan = :plan and arrived >= :start and arrived < :end)
      select 'ASSIGNMENTS', assigned, count(*)::float from report_run
        where plan = :plan and opened >= :start and opened < :end and assigned is not null group by 2
      union all select 'ROTATION_PATIENTS', coalesce(reached, assigned), count(*) from counted
        where coalesce(reached, assigned) is not null group by 2
      union all select 'ROTATION_SHARE', facility, sum(share) from (
          select key as facility, patients * value::numeric / sum(value::numeric) over (partition by ratios) as share
          from (select ratios, count(*) as patients from counted group by ratios) spell, jsonb_each_text(ratios)
        ) shares group by 2
      union all select 'DECLINES', facility, count(*) from declined group by 2
      union all select 'DECLINES_AGAINST_PLAN', facility, count(*) from declined where not allowed group by 2
      union all select 'MISSED_UPDATES', facility, count(*) from missed where code = 'status-update' group by 2
      union all select 'MISSED_SITUATION_REPORTS', facility, count(*) from missed
        where code = 'situation-report' group by 2
      union all select 'MISSED_CASUALTY_POLLS', facility, count(*) from missed where code = 'casualty-poll' group by 2
      union all select 'CASUALTIES', facility, count(*) from report_casualty
        where plan = :plan and arrived >= :start and arrived < :end group by 2
      union all select 'ROLL_CALLS', facility, count(*) from called group by 2
      union all select 'MISSED_ROLL_CALLS', facility, count(*) from called
        where response not in ('awaited', 'answered') group by 2
      union all select 'ARRIVALS', reached, count(*) from arrival group by 2
      union all select 'OFFLOADS', reached, count(minutes) from arrival group by 2
      union all select 'OFFLOAD_P90_MINUTES', reached, percentile_disc(0.9) within group (order by minutes)
        from arrival group by rollup (reached) having count(minutes) > 0
      union all select 'OFFLOAD_WITHIN_30_PERCENT', reached,
                       100.0 * count(*) filter (where minutes <= 30) / count(minutes)
        from arrival group by rollup (reached) having count(minutes) > 0""";

  /** A stretch of no length still touches the period in which it happened. */
  private static final String EPISODES =
      """
      select * from (
        select 'FACILITY' as of, facility as subject, status, declared as detail, started, ended, id as number
          from report_episode where plan = :plan
        union all
        select 'MODE', mode, 'active', reason, started, ended, 0 from report_activation where plan = :plan
      ) episode
      where started < :end and (started >= :start or ended > :start or (ended is null and :now >= :start))
      order by started, of, subject, number""";

  private final JdbcClient jdbc;

  MetricCounts(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  Report report(String plan, ReportPeriod window, Instant now) {
    var report = new Report();
    query(SUMS, plan, window)
        .query(
            row -> {
              Metric metric = Metric.valueOf(row.getString(1));
              if (metric.isSum()) {
                report.add(metric, row.getString(2), row.getDouble(3));
              } else {
                report.set(
                    metric,
                    Objects.requireNonNullElse(row.getString(2), Report.TOTAL),
                    row.getDouble(3));
              }
            });
    for (Episode episode : episodes(plan, window, now)) {
      count(report, episode, hours(window.overlap(episode.start(), episode.end(), now)));
    }
    return report;
  }

  /** Those that touch the window, oldest first, with their true starts and ends. */
  List<Episode> episodes(String plan, ReportPeriod window, Instant now) {
    return query(EPISODES, plan, window)
        .param("now", now.atOffset(UTC))
        .query(MetricCounts::episode)
        .list();
  }

  static double hours(Duration duration) {
    return duration.toMillis() / (double) Duration.ofHours(1).toMillis();
  }

  private static void count(Report report, Episode episode, double hours) {
    String subject = episode.subject();
    if (episode.of() == Breakdown.MODE) {
      report.add(Metric.ACTIVATIONS, subject, 1);
      report.add(Metric.ACTIVATION_HOURS, subject, hours);
      return;
    }
    switch (EdStatus.of(episode.status()).orElseThrow()) {
      case DIVERTING -> {
        report.add(Metric.DIVERSION_EPISODES, subject, 1);
        report.add(Metric.DIVERSION_HOURS, subject, hours);
      }
      case CLOSED -> {
        report.add(Metric.CLOSED_EPISODES, subject, 1);
        report.add(Metric.CLOSED_HOURS, subject, hours);
      }
      case LIMITED -> report.add(Metric.LIMITED_HOURS, subject, hours);
      case OPEN, ADVISORY -> {}
    }
  }

  private JdbcClient.StatementSpec query(String sql, String plan, ReportPeriod window) {
    return jdbc.sql(sql)
        .param("plan", plan)
        .param("start", window.start().atOffset(UTC))
        .param("end", window.end().atOffset(UTC));
  }

  private static Episode episode(ResultSet row, int number) throws SQLException {
    OffsetDateTime ended = row.getObject("ended", OffsetDateTime.class);
    return new Episode(
        Breakdown.valueOf(row.getString("of")),
        row.getString("subject"),
        row.getString("status"),
        row.getString("detail"),
        row.getObject("started", OffsetDateTime.class).toInstant(),
        ended == null ? null : ended.toInstant());
  }
}
