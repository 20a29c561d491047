package headroom.server.capacity.imports;

import static java.util.stream.Collectors.joining;

import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.ColumnMapping.Field;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.TableHeader;
import headroom.server.support.tabular.TableHeader.Column;
import headroom.server.support.tabular.UnreadableException;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Where a table of bed counts keeps its facilities, times and figures. */
final class BedLayout {
  static final String WANTED =
      "a facility column (facility, ccn, npi or nhsn) and a figure (such as ed-available), or the columns that a mapping names";

  static final Field FACILITY = Field.of("facility", "facility id", "location");
  static final Field TIME =
      Field.of(
          "time",
          "date time",
          "timestamp",
          "effective",
          "effective date time",
          "reported at",
          "as of");
  static final Field DATE = Field.of("date", "report date", "collection date");
  static final Field FIGURE = Field.of("figure");
  static final Field VALUE = Field.of("value", "count");

  static final Field DERIVED = Field.of("derived");
  private static final List<Field> KEYS =
      Stream.concat(
              Stream.of(FACILITY),
              Arrays.stream(NumberRegistry.values()).map(NumberRegistry::field))
          .toList();
  private static final List<Field> FIELDS =
      Stream.concat(KEYS.stream(), Stream.of(TIME, DATE, FIGURE, VALUE, DERIVED)).toList();
  private static final Map<String, Figure> BY_HEADING = new HashMap<>();

  static {
    for (Figure figure : Figures.all()) {
      Stream.of(figure.display(), figure.name(), figure.code())
          .forEach(name -> BY_HEADING.put(TableHeader.key(name), figure));
    }
  }

  private final Map<Field, Column> columns = new HashMap<>();
  private final Map<Figure, ColumnFormula> figures = new LinkedHashMap<>();
  private final List<String> unused = new ArrayList<>();

  BedLayout(TableHeader header, ColumnMapping mapping) {
    FIELDS.forEach(
        field -> mapping.column(header, field).ifPresent(column -> columns.put(field, column)));
    mapping
        .rules()
        .forEach(
            (field, source) -> {
              if (!isField(field)) {
                Figure figure =
                    figure(field)
                        .orElseThrow(
                            () ->
                                new UnreadableException(
                                    "the mapping names %s, which is neither a figure nor one of %s"
                                        .formatted(
                                            field,
                                            FIELDS.stream()
                                                .map(Field::name)
                                                .collect(joining(", ")))));
                figures.put(figure, ColumnFormula.parse(source, header));
              }
            });
    Set<Figure> mapped = Set.copyOf(figures.keySet());
    Set<String> taken = new HashSet<>();
    Stream.concat(
            columns.values().stream(), figures.values().stream().flatMap(ColumnFormula::columns))
        .forEach(column -> taken.add(column.name()));
    for (String name : header.names()) {
      Optional<Figure> figure = figure(name).filter(found -> !mapped.contains(found));
      if (taken.contains(name)) {
        continue;
      }
      if (figure.isEmpty()) {
        unused.add(name);
      } else if (figures.put(figure.get(), ColumnFormula.of(header.column(name))) != null) {
        throw new UnreadableException(
            "two columns hold %s, one of them %s: remove one".formatted(figure.get().code(), name));
      }
    }
  }

  static boolean fits(TableHeader header, ColumnMapping mapping) {
    return KEYS.stream().anyMatch(key -> mapping.finds(header, key))
        && (header.names().stream().anyMatch(name -> figure(name).isPresent())
            || (mapping.finds(header, FIGURE) && mapping.finds(header, VALUE))
            || (header.names().size() > 1
                && !mapping.rules().keySet().stream().allMatch(BedLayout::isField)));
  }

  /** The figure that a heading or a cell names, by code, NHSN name, SANER code or display. */
  static Optional<Figure> figure(String name) {
    return Figures.parse(name).or(() -> Optional.ofNullable(BY_HEADING.get(TableHeader.key(name))));
  }

  boolean has(Field field) {
    return columns.containsKey(field);
  }

  Optional<Cell> cell(Row row, Field field) {
    return Optional.ofNullable(columns.get(field)).map(row::cell);
  }

  /** The figures that have columns of their own. */
  Map<Figure, ColumnFormula> figures() {
    return figures;
  }

  List<String> unused() {
    return unused;
  }

  private static boolean isField(String name) {
    return FIELDS.stream().anyMatch(field -> field.isNamed(name));
  }
}
