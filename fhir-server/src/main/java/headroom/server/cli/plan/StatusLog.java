package headroom.server.cli.plan;

import headroom.rules.language.Plans;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.replay.LogReplay;
import headroom.rules.yaml.Spelling;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.ColumnMapping.Field;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads a table of past statuses. Facilities and statuses may be given by id or by name, in any
 * case.
 */
final class StatusLog {
  /** Every deadline in between is played, so a slip in one year would take minutes. */
  private static final Duration LONGEST = Duration.ofDays(20 * 366);

  private static final Field FACILITY = Field.of("facility");
  private static final Field STATUS = Field.of("status");
  private static final Field START = Field.of("start");
  private static final Field END = Field.of("end");
  private static final List<Field> FIELDS = List.of(FACILITY, STATUS, START, END);

  private StatusLog() {}

  static Table table(byte[] log, Table.Options options, ColumnMapping mapping) {
    mapping.requireOnly(FIELDS);
    return Table.read(
        log,
        options,
        "the columns "
            + FIELDS.stream()
                .map(field -> mapping.source(field).orElse(field.name()))
                .collect(Collectors.joining(", "))
            + " (name others with --map FIELD=COLUMN)",
        header ->
            FIELDS.stream()
                .allMatch(
                    field -> mapping.literal(field).isPresent() || mapping.finds(header, field)));
  }

  static List<LogReplay.Row> rows(Plan plan, Table table, ColumnMapping mapping) {
    Map<String, String> facilities = new LinkedHashMap<>();
    plan.facilities().values().stream()
        .filter(Facility::hasStatus)
        .forEach(facility -> facilities.put(facility.id(), facility.name()));
    Map<String, String> statuses = new LinkedHashMap<>();
    plan.statuses().values().forEach(status -> statuses.put(status.code(), status.display()));
    Map<String, String> keys = new HashMap<>();
    Iterator<String> ids = plan.facilities().keySet().iterator();
    Plans.underOwnKeys(plan).facilities().keySet().forEach(key -> keys.put(key, ids.next()));
    List<LogReplay.Row> rows = new ArrayList<>();
    for (Row row : table.rows()) {
      Function<Field, Cell> cell = field -> mapping.cell(table.header(), row, field);
      Instant start = cell.apply(START).instant(plan.zone());
      Instant end =
          cell.apply(END).known().isPresent() ? cell.apply(END).instant(plan.zone()) : null;
      if (end != null && end.isBefore(start)) {
        throw cell.apply(END)
            .error(cell.apply(END).quoted() + " is before the start. Correct one of the two.");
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
              id(cell.apply(FACILITY), facilities, keys),
              id(cell.apply(STATUS), statuses, Map.of()),
              start,
              end));
    }
    return rows;
  }

  private static String id(Cell cell, Map<String, String> names, Map<String, String> keys) {
    String text = cell.required();
    String code = text.toLowerCase(Locale.ROOT).replaceAll("[ _]+", "-");
    for (String id : List.of(text, keys.getOrDefault(code, code))) {
      if (names.containsKey(id)) {
        return id;
      }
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
