package headroom.server.capacity.imports;

import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.TableHeader;
import headroom.server.support.tabular.TableHeader.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A count worked out from columns, such as {@code ICU capacity - ICU occupied}. */
record ColumnFormula(List<Column> added, List<Column> subtracted) {
  /** Spaces tell an operator from a hyphen in a name. */
  private static final Pattern BEFORE_OPERATOR = Pattern.compile(" (?=[+-] )");

  static ColumnFormula of(Column column) {
    return new ColumnFormula(List.of(column), List.of());
  }

  static ColumnFormula parse(String text, TableHeader header) {
    if (header.has(text)) {
      return of(header.column(text));
    }
    var formula = new ColumnFormula(new ArrayList<>(), new ArrayList<>());
    for (String term : BEFORE_OPERATOR.split("+ " + text, -1)) {
      (term.startsWith("+") ? formula.added : formula.subtracted)
          .add(header.column(term.substring(2)));
    }
    return formula;
  }

  Stream<Column> columns() {
    return Stream.concat(added.stream(), subtracted.stream());
  }

  /** Unknown if any column is. A unit with more patients than beds has no beds free, not fewer. */
  Optional<Integer> count(Row row) {
    List<Optional<Integer>> terms = columns().map(column -> row.cell(column).count()).toList();
    if (terms.stream().anyMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    long sum = 0;
    for (int i = 0; i < terms.size(); i++) {
      sum += (i < added.size() ? 1L : -1L) * terms.get(i).orElseThrow();
    }
    if (sum > Integer.MAX_VALUE) {
      throw row.cell(added.get(0)).error("the sum is too large to be a count");
    }
    return Optional.of((int) Math.max(0, sum));
  }
}
