package headroom.server.cli.plan;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.replay.LogReplay;
import headroom.rules.yaml.Spelling;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads a table of past statuses. Facilities and statuses may be given by id or by name, in any
 * case.
 */
final class StatusLog {
  /** Every deadline in between is played, so a slip in one year would take minutes. */
  private static final Duration LONGEST = Duration.ofDays(20 * 366);

  private StatusLog() {}

  static List<LogReplay.Row> rows(Plan plan, Table table) {
    Map<String, String> facilities = new LinkedHashMap<>();
    plan.facilities().values().stream()
        .filter(Facility::hasStatus)
        .forEach(facility -> facilities.put(facility.id(), facility.name()));
    Map<String, String> statuses = new LinkedHashMap<>();
    plan.statuses().values().forEach(status -> statuses.put(status.code(), status.display()));
    List<LogReplay.Row> rows = new ArrayList<>();
    for (Row row : table.rows()) {
      Instant start = row.cell("start").instant(plan.zone());
      Instant end =
          row.cell("end").known().isPresent() ? row.cell("end").instant(plan.zone()) : null;
      if (end != null && end.isBefore(start)) {
        throw row.cell("end")
            .error(row.cell("end").quoted() + " is before the start. Correct one of the two.");
      }
      Instant first = rows.isEmpty() ? start : rows.get(0).start();
      if (Stream.of(start, end)
          .anyMatch(
              time -> time != null && Duration.between(first, time).abs().compareTo(LONGEST) > 0)) {
        throw row.error("it lies more than 20 years from the first row. Check the year.");
      }
      rows.add(
          new LogReplay.Row(
              row.number(),
              id(row.cell("facility"), facilities),
              id(row.cell("status"), statuses),
              start,
              end));
    }
    return rows;
  }

  private static String id(Cell cell, Map<String, String> names) {
    String text = cell.required();
    String code = text.toLowerCase(Locale.ROOT).replaceAll("[ _]+", "-");
    if (names.containsKey(code)) {
      return code;
    }
    List<String> named =
        names.entrySet().stream()
            .filter(entry -> entry.getValue().equalsIgnoreCase(text))
            .map(Map.Entry::getKey)
            .toList();
    if (named.size() != 1) {
      throw cell.error(
          cell.quoted()
              + (named.isEmpty() ? " is not in the plan. " : " names more than one. ")
              + Spelling.suggest(text, named.isEmpty() ? names.keySet() : named));
    }
    return named.get(0);
  }
}
