package headroom.server.capacity.imports;

import headroom.rules.yaml.Spelling;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.TableHeader;
import headroom.server.support.tabular.UnreadableException;
import headroom.terminology.Figure;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The figures that a mapping makes of a long table's own measures, each of which has a row of its
 * own.
 */
final class MappedMeasures {
  private final Map<Figure, CountFormula> formulas = new LinkedHashMap<>();
  private final Set<String> used = new HashSet<>();
  private final List<String> absent = new ArrayList<>();

  /** A measure's value for one facility and time. */
  record Value(Row row, Cell cell) {}

  /** Fits the mapping to the {@code names} that the table's rows give. */
  MappedMeasures(Map<Figure, String> mapped, Set<String> names) {
    Set<String> keys = names.stream().map(TableHeader::key).collect(Collectors.toSet());
    mapped.forEach(
        (figure, source) ->
            formulas.put(
                figure, CountFormula.parse(source, name -> keys.contains(TableHeader.key(name)))));
    formulas.values().stream()
        .flatMap(CountFormula::terms)
        .distinct()
        .forEach(
            term -> {
              if (keys.contains(TableHeader.key(term))) {
                used.add(TableHeader.key(term));
              } else {
                absent.add(term);
              }
            });
    if (used.isEmpty() && !absent.isEmpty() && !names.isEmpty()) {
      throw new UnreadableException(
          "no column or measure is named %s. %s"
              .formatted(absent.get(0), Spelling.suggest(absent.get(0), names)));
    }
  }

  boolean isEmpty() {
    return formulas.isEmpty();
  }

  boolean uses(String measure) {
    return used.contains(TableHeader.key(measure));
  }

  Map<Figure, CountFormula> formulas() {
    return formulas;
  }

  /** The measures that the mapping names and no row has. */
  List<String> absent() {
    return absent;
  }
}
