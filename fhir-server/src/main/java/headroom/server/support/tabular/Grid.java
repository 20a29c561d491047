package headroom.server.support.tabular;

import java.util.function.Predicate;

/** One way to see a file as rows: a sheet of a workbook, or text split by one separator. */
interface Grid {
  /** Gives each line to {@code reader}, until it answers false. */
  void scan(Predicate<RawRow> reader);

  /** The name of the sheet; empty for text. */
  String name();

  /** Whether a spreadsheet would not show this column. */
  default boolean hides(int column) {
    return false;
  }
}
