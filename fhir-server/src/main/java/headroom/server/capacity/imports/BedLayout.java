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
      "a facility column (facility, name, ccn, npi or nhsn) and a figure (such as ed-available), or the columns that a mapping names";

  static final Field FACILITY = Field.of("facility", "facility id", "location");
  static final Field NAME = Field.of("name", "facility name", "hospital name", "hospital");
  static final Field STATE = Field.of("state").after("facility", "hospital");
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

  /** Headings that are taken for the date only where nothing else gives one. */
  static final Field PERIOD =
      Field.of(
          "date",
          "as of date",
          "census date",
          "reporting date",
          "collection week",
          "week ending",
          "week ending date",
          "week of",
          "week");

  /** The usual headings of a long table's names, which are taken only beside a column of values. */
  private static final Field MEASURE =
      Field.of("figure", "measure", "measure name", "metric", "indicator");

  private static final List<Field> KEYS =
      Stream.concat(
              Stream.of(FACILITY, NAME),
              Arrays.stream(NumberRegistry.values()).map(NumberRegistry::field))
          .toList();
  private static final List<Field> FIELDS =
      Stream.concat(KEYS.stream(), Stream.of(STATE, TIME, DATE, FIGURE, VALUE, DERIVED)).toList();
  private static final Map<String, Figure> BY_HEADING = new HashMap<>();

  static {
    for (Figure figure : Figures.all()) {
      Stream.of(figure.display(), figure.name(), figure.code())
          .forEach(name -> BY_HEADING.put(TableHeader.key(name), figure));
    }
  }

  private final Map<Field, Column> columns = new HashMap<>();
  private final TableHeader header;
  private final Map<Figure, CountFormula> figures = new LinkedHashMap<>();
  private final Map<Figure, String> measures = new LinkedHashMap<>();
  private final List<String> unused = new ArrayList<>();

  /** Reads a header. {@code timeGiven} is whether the user has said when the beds were counted. */
  BedLayout(TableHeader header, ColumnMapping mapping, boolean timeGiven) {
    this.header = header;
    FIELDS.forEach(
        field -> mapping.column(header, field).ifPresent(column -> columns.put(field, column)));
    if (!timeGiven && !has(TIME) && !has(DATE)) {
      mapping.column(header, PERIOD).ifPresent(column -> columns.put(DATE, column));
    }
    if (has(VALUE) && !has(FIGURE)) {
      mapping.column(header, MEASURE).ifPresent(column -> columns.put(FIGURE, column));
    }
    Optional.ofNullable(columns.get(VALUE))
        .ifPresent(column -> requireCounts(column.name(), VALUE.name()));
    mapping
        .rules()
        .forEach(
            (field, source) -> {
              if (!isField(field)) {
                map(field, source);
              }
            });
    Set<Figure> mapped = new HashSet<>(figures.keySet());
    mapped.addAll(measures.keySet());
    Set<String> taken = new HashSet<>();
    Stream.concat(
            columns.values().stream(),
            figures.values().stream().flatMap(CountFormula::terms).map(header::column))
        .forEach(column -> taken.add(column.name()));
    for (String name : header.names()) {
      Optional<Figure> figure = figure(name).filter(found -> !mapped.contains(found));
      if (taken.contains(name)) {
        continue;
      }
      if (figure.isEmpty()) {
        unused.add(name);
      } else if (figures.put(figure.get(), CountFormula.of(header.column(name).name())) != null) {
        throw new UnreadableException(
            "two columns hold %s, one of them %s: remove one".formatted(figure.get().code(), name));
      }
    }
    // "ICU free" is read only where no column has the figure's own name.
    unused.removeIf(
        name ->
            freeFigure(name)
                .filter(
                    figure ->
                        !measures.containsKey(figure)
                            && figures.putIfAbsent(figure, CountFormula.of(name)) == null)
                .isPresent());
  }

  /** In a table with a row for each measure, what is not a column is the name of a measure. */
  private void map(String field, String source) {
    Figure figure = mappedFigure(field);
    CountFormula formula = CountFormula.parse(source, header::has);
    if (has(FIGURE) && has(VALUE) && !formula.terms().allMatch(header::has)) {
      requireCounts(source, field);
      measures.put(figure, source);
    } else {
      formula.terms().forEach(term -> requireCounts(header.column(term).name(), field));
      figures.put(figure, formula);
    }
  }

  /** Refuses a mapping that no table could fit. */
  static void check(ColumnMapping mapping) {
    mapping
        .rules()
        .forEach(
            (field, source) -> {
              if (!isField(field)) {
                mappedFigure(field);
                requireCounts(source, field);
              }
            });
  }

  private static Figure mappedFigure(String field) {
    return figure(field)
        .orElseThrow(
            () ->
                new UnreadableException(
                    "the mapping names %s, which is neither a figure nor one of %s"
                        .formatted(
                            field, FIELDS.stream().map(Field::name).collect(joining(", ")))));
  }

  private static void requireCounts(String source, String field) {
    if (TableHeader.namesAShare(source)) {
      throw new UnreadableException(
          "%s is a percentage or a rate, not a count: map %s to a count".formatted(source, field));
    }
  }

  private static Optional<Figure> freeFigure(String name) {
    return figure(name.replaceFirst("(?i)[ _-]free$", " available"));
  }

  static boolean fits(TableHeader header, ColumnMapping mapping) {
    return KEYS.stream().anyMatch(key -> mapping.finds(header, key))
        && (header.names().stream().anyMatch(name -> freeFigure(name).isPresent())
            || (mapping.finds(header, MEASURE) && mapping.finds(header, VALUE))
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

  Cell cell(Row row, String column) {
    return row.cell(header.column(column));
  }

  /** The row's cells that say which facility it is. */
  Stream<Cell> keys(Row row) {
    return KEYS.stream().flatMap(field -> cell(row, field).stream());
  }

  /** Whether a column of units says that the row's value is a percentage. */
  boolean isShare(Row row) {
    return header
        .find("unit", "units", "unit of measure", "uom")
        .filter(column -> TableHeader.namesAShare(row.cell(column).text()))
        .isPresent();
  }

  /** The figures that have columns of their own. */
  Map<Figure, CountFormula> figures() {
    return figures;
  }

  /** The figures that are mapped to a long table's own names for them. */
  Map<Figure, String> measures() {
    return measures;
  }

  List<String> unused() {
    return unused;
  }

  private static boolean isField(String name) {
    return FIELDS.stream().anyMatch(field -> field.isNamed(name));
  }
}
