package headroom.server.capacity.imports;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A count worked out from named numbers, such as {@code ICU capacity - ICU occupied}. They are
 * columns, or the measures of a table with a row for each.
 */
record CountFormula(List<String> added, List<String> subtracted) {
  /** Spaces tell an operator from a hyphen in a name. */
  private static final Pattern BEFORE_OPERATOR = Pattern.compile(" (?=[+-] )");

  static CountFormula of(String name) {
    return new CountFormula(List.of(name), List.of());
  }

  /** Reads a formula. Text that {@code isName} accepts is one term, whatever signs it has. */
  static CountFormula parse(String text, Predicate<String> isName) {
    if (isName.test(text)) {
      return of(text);
    }
    var formula = new CountFormula(new ArrayList<>(), new ArrayList<>());
    for (String term : BEFORE_OPERATOR.split("+ " + text, -1)) {
      (term.startsWith("+") ? formula.added : formula.subtracted).add(term.substring(2));
    }
    return formula;
  }

  Stream<String> terms() {
    return Stream.concat(added.stream(), subtracted.stream());
  }

  /** Unknown if any term is. A unit with more patients than beds has no beds free, not fewer. */
  Optional<BigDecimal> value(Function<String, Optional<BigDecimal>> amounts) {
    List<Optional<BigDecimal>> terms = terms().map(amounts).toList();
    if (terms.stream().anyMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (int i = 0; i < terms.size(); i++) {
      BigDecimal term = terms.get(i).orElseThrow();
      sum = i < added.size() ? sum.add(term) : sum.subtract(term);
    }
    return Optional.of(sum.max(BigDecimal.ZERO));
  }
}
