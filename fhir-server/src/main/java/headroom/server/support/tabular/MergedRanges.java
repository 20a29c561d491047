package headroom.server.support.tabular;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The merged ranges of a sheet, applied to its rows from the top down. */
final class MergedRanges {
  private final Deque<Range> ahead;
  private final Map<Range, String> open = new HashMap<>();

  /** Rows count from 1, and columns from 0. */
  record Range(int top, int left, int bottom, int right) {
    /** Reads a range such as {@code B2:C3}. */
    static Range of(String reference) {
      String first = reference.replaceFirst(":.*", "");
      String last = reference.replaceFirst(".*:", "");
      return new Range(row(first), Worksheet.column(first), row(last), Worksheet.column(last));
    }

    private static int row(String cell) {
      return Integer.parseInt(cell.replaceAll("\\D", ""));
    }
  }

  MergedRanges(List<Range> ranges) {
    ahead = new ArrayDeque<>(ranges.stream().sorted(Comparator.comparingInt(Range::top)).toList());
  }

  /**
   * Repeats each range's text down its first column, and blanks the rest of what it covers.
   *
   * @return {@link RawRow#merged}
   */
  Map<Integer, Integer> apply(int row, List<String> cells) {
    open.keySet().removeIf(range -> range.bottom() < row);
    while (!ahead.isEmpty() && ahead.getFirst().top() <= row) {
      Range range = ahead.removeFirst();
      if (range.bottom() >= row) {
        open.put(
            range,
            range.top() == row && range.left() < cells.size() ? cells.get(range.left()) : "");
      }
    }
    if (open.isEmpty()) {
      return Map.of();
    }
    Map<Integer, Integer> merged = new HashMap<>();
    open.forEach(
        (range, text) -> {
          for (int column = range.left() + (range.top() == row ? 1 : 0);
              column <= range.right();
              column++) {
            if (merged.put(column, range.left()) != null) {
              throw WorkbookParts.damaged();
            }
            Worksheet.set(cells, column, column == range.left() ? text : "");
          }
        });
    return merged;
  }
}
