package headroom.server.capacity.query;

import headroom.server.capacity.intake.CapacityHistory;
import headroom.terminology.Figure;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Finds the ids of each facility's newest Observations, newest first within each group. */
@Component
final class NewestObservations {
  private static final String IN_CATEGORY =
      "(:categories::text[] is null or categories && :categories::text[])";

  private final JdbcClient jdbc;

  /**
   * What is asked of every group.
   *
   * @param categories tokens of which a report must have one; empty for any report
   */
  record Question(List<String> facilities, List<String> categories, int max) {}

  NewestObservations(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** For each figure, the reports that hold it; for every figure, if none is given. */
  List<String> holding(List<Figure> figures, Question question) {
    return ask(
            """
            select report.observation
            from capacity_latest held, lateral (
              select at, seq, observation from capacity_report
              where %s and at <= held.at and %s
              order by at desc, seq desc limit :max) report
            where held.facility = any (:facilities)
              and (:figures::text[] is null or held.figure = any (:figures))
            group by held.facility, report.at, report.seq, report.observation
            order by held.facility, report.at desc, report.seq desc
            limit :most"""
                .formatted(CapacityHistory.HOLDING, IN_CATEGORY),
            question)
        .param("figures", array(figures.stream().map(Figure::code).toList()))
        .query(String.class)
        .list();
  }

  /** The reports whose own code is {@code capacity-report}. */
  List<String> panels(Question question) {
    return ask(
            """
            select report.observation
            from unnest(:facilities::text[]) as asked (id), lateral (
              select at, seq, observation from capacity_report
              where facility = asked.id and panel and %s
              order by at desc, seq desc limit :max) report
            order by asked.id, report.at desc, report.seq desc
            limit :most"""
                .formatted(IN_CATEGORY),
            question)
        .query(String.class)
        .list();
  }

  /** The status Observations that took effect: declarations, and the changes that rules made. */
  List<String> declarations(Question question) {
    return ask(
            """
            select declared.observation
            from unnest(:facilities::text[]) as asked (id), lateral (
              select at, seq, observation from status_history
              where facility = asked.id and observation is not null
              order by at desc, seq desc limit :max) declared
            order by asked.id, declared.at desc, declared.seq desc
            limit :most""",
            question)
        .query(String.class)
        .list();
  }

  private JdbcClient.StatementSpec ask(String sql, Question question) {
    return jdbc.sql(sql)
        .param("facilities", question.facilities().toArray(String[]::new))
        .param("categories", array(question.categories()))
        .param("max", question.max())
        .param("most", LastnOperation.MOST_OBSERVATIONS + 1);
  }

  private static String @Nullable [] array(List<String> values) {
    return values.isEmpty() ? null : values.toArray(String[]::new);
  }
}
