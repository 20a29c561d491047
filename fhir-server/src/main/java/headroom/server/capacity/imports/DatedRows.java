package headroom.server.capacity.imports;

import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.UnreadableException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The rows of a list that may repeat a facility, such as once for each week. */
final class DatedRows {
  private final List<Row> rows;
  private final Map<Integer, Instant> dates = new HashMap<>();

  /**
   * If any date cannot be read, no row is newer than another. That matters only where two disagree,
   * which is then an error.
   */
  DatedRows(List<Row> rows, Function<Row, Optional<Cell>> date) {
    this.rows = rows;
    try {
      rows.forEach(
          row ->
              date.apply(row)
                  .ifPresent(cell -> dates.put(row.number(), cell.instant(ZoneOffset.UTC))));
    } catch (UnreadableException undated) {
      dates.clear();
    }
  }

  List<Row> newestFirst() {
    return rows.stream().sorted(byDate().reversed()).toList();
  }

  List<Row> oldestFirst() {
    return rows.stream().sorted(byDate()).toList();
  }

  boolean isNewer(int row, int than) {
    return date(row).isAfter(date(than));
  }

  private Comparator<Row> byDate() {
    return Comparator.comparing(row -> date(row.number()));
  }

  private Instant date(int row) {
    return dates.getOrDefault(row, Instant.MIN);
  }
}
