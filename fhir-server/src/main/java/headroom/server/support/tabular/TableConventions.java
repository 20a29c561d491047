package headroom.server.support.tabular;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a whole table shows about how its dates and numbers are written.
 *
 * @param commaMayBeDecimal whether the comma is free to be a decimal mark, being no separator
 * @param commaIsDecimal whether the table shows that it is one
 */
record TableConventions(
    @Nullable DateOrder dateOrder, boolean commaMayBeDecimal, boolean commaIsDecimal) {
  /** A number whose comma cannot be one of thousands. */
  private static final Pattern DECIMAL_COMMA =
      Pattern.compile("-?(\\d+,(\\d\\d?|\\d{4,})|0,\\d+)%?");

  /** Spreadsheets separate by semicolons just where the comma is the decimal mark. */
  static TableConventions of(Grid grid, List<RawRow> lines, @Nullable DateOrder given) {
    char separator = grid instanceof DelimitedText text ? text.separator() : ',';
    return new TableConventions(
        given != null ? given : TimeSpellings.orderIn(lines),
        separator != ',',
        separator == ';'
            || (separator != ','
                && lines.stream()
                    .flatMap(line -> line.cells().stream())
                    .anyMatch(DECIMAL_COMMA.asMatchPredicate())));
  }
}
