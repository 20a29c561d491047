package headroom.server.capacity.imports;

import headroom.profiles.capacity.CapacityReport;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.TableHeader;
import headroom.server.support.tabular.UnreadableException;
import headroom.subscriptions.RegisteredFacility;
import headroom.terminology.Figure;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a table of bed counts into one report for each facility and time. */
final class BedRows {
  /** A published table may have hundreds of measures, and a few show which kind was left out. */
  private static final int MOST_MEASURES_NAMED = 20;

  private final BedLayout layout;
  private final ImportJob job;
  private final FacilityKeys keys;
  private final Map<@Nullable String, ZoneId> zones;
  private final Instant now;
  private final Map<Moment, Report> reports = new LinkedHashMap<>();

  private final List<Integer> empty = new ArrayList<>();
  private final List<Integer> shares = new ArrayList<>();
  private final Set<String> unmapped = new LinkedHashSet<>();
  private final Map<Moment, Map<String, MappedMeasures.Value>> measured = new LinkedHashMap<>();
  private final CountReader reader;

  /** A report, and the first row that gave to it. */
  record Report(int row, String facility, CapacityReport counts) {}

  private record Moment(String facility, Instant at) {}

  BedRows(
      BedLayout layout,
      ImportJob job,
      FacilityKeys keys,
      Map<@Nullable String, ZoneId> zones,
      Instant now) {
    this.layout = layout;
    this.job = job;
    this.keys = keys;
    this.zones = zones;
    this.now = now;
    this.reader = new CountReader(job.round());
    if (job.time() != null && CapacityReport.isFuture(job.time(), now)) {
      throw new UnreadableException("the time given is in the future, for it is now " + now);
    }
  }

  /** Reads every row, and adds its errors and notes to the worklist. */
  void read(List<Row> rows, ImportWorklist work) {
    Set<String> names = new LinkedHashSet<>();
    List<Row> aligned =
        rows.stream()
            .filter(
                row ->
                    work.attempt(
                        () -> {
                          row.requireAligned();
                          layout
                              .cell(row, BedLayout.FIGURE)
                              .flatMap(Cell::known)
                              .ifPresent(names::add);
                        }))
            .toList();
    var measures = new MappedMeasures(layout.measures(), names);
    aligned.forEach(row -> read(row, measures, work));
    measured.forEach((moment, values) -> work.attempt(() -> workOut(moment, values, measures)));
    List<String> notes = work.notes();
    notes.addAll(reader.notes());
    if (!shares.isEmpty()) {
      notes.add("percentages are no counts, and were left out: " + Table.named(shares));
    }
    if (!unmapped.isEmpty()) {
      notes.add(
          "measures not imported: "
              + unmapped.stream().limit(MOST_MEASURES_NAMED).collect(Collectors.joining(", "))
              + (unmapped.size() > MOST_MEASURES_NAMED
                  ? " and %d more".formatted(unmapped.size() - MOST_MEASURES_NAMED)
                  : ""));
    }
    if (!measures.absent().isEmpty()) {
      notes.add("mapped, but in no row: " + String.join(", ", measures.absent()));
    }
    if (!empty.isEmpty()) {
      notes.add(
          "rows passed over for want of a known count: %d, the first being row %d"
              .formatted(empty.size(), empty.get(0)));
    }
  }

  /** Takes a row whole or, if any of it is wrong, not at all. */
  private void read(Row row, MappedMeasures measures, ImportWorklist work) {
    Map<Figure, Integer> counts = new LinkedHashMap<>();
    Map<String, Cell> terms = new HashMap<>();
    int passedOver = shares.size();
    if (!work.attempt(() -> readNamedFigure(row, measures, counts, terms))) {
      return;
    }
    int faults = work.errors().size();
    layout
        .figures()
        .forEach(
            (figure, formula) ->
                work.attempt(
                    () ->
                        formula
                            .value(
                                column ->
                                    reader.term(row, layout.cell(row, column), figure, formula))
                            .ifPresent(
                                value -> put(row, figure, reader.whole(row, value), counts))));
    boolean sound = faults == work.errors().size();
    if (sound && counts.isEmpty() && terms.isEmpty()) {
      if (passedOver == shares.size()
          && layout
              .cell(row, BedLayout.FIGURE)
              .filter(name -> unmapped.contains(name.quoted()))
              .isEmpty()) {
        empty.add(row.number());
      }
      return;
    }
    work.attempt(
        () -> {
          RegisteredFacility facility = keys.find(row);
          var moment = new Moment(facility.id(), time(row, facility));
          if (sound) {
            terms.forEach(
                (measure, cell) -> keep(moment, measure, new MappedMeasures.Value(row, cell)));
            add(row, moment, counts);
          }
        });
  }

  /** Oldest first, so that whoever follows the reports sees them in the order they were made. */
  List<Report> reports() {
    return reports.values().stream()
        .sorted(Comparator.comparing(report -> report.counts().at()))
        .toList();
  }

  /**
   * A table may have a row for each figure, as the CSV of {@code $capacity} does.
   *
   * @param terms takes the value of a mapped measure, which may need other rows to make a count
   */
  private void readNamedFigure(
      Row row, MappedMeasures measures, Map<Figure, Integer> counts, Map<String, Cell> terms) {
    if (layout
        .cell(row, BedLayout.DERIVED)
        .filter(cell -> cell.text().equalsIgnoreCase("true"))
        .isPresent()) {
      // Nobody counted it, and stored as a report it would outlast the runs that it came from.
      return;
    }
    Cell name = layout.cell(row, BedLayout.FIGURE).orElse(null);
    Cell value = layout.cell(row, BedLayout.VALUE).orElse(null);
    if (name == null || value == null) {
      return;
    }
    if (TableHeader.namesAShare(name.text()) || layout.isShare(row)) {
      shares.add(row.number());
      return;
    }
    Optional<Figure> figure =
        BedLayout.figure(name.text()).filter(found -> !measures.formulas().containsKey(found));
    boolean mapped = measures.uses(name.text());
    if (!mapped && figure.isEmpty() && !measures.isEmpty() && name.known().isPresent()) {
      unmapped.add(name.quoted());
      return;
    }
    if (value.amount(job.round()).isEmpty()) {
      return;
    }
    if (mapped) {
      terms.put(TableHeader.key(name.text()), value);
      return;
    }
    CountFormula alone = CountFormula.of(name.required());
    Figure known =
        figure.orElseThrow(
            () ->
                name.error(
                    name.quoted()
                        + " is no figure: use a code such as ed-available, or map one to it"));
    counts.put(known, reader.whole(row, reader.term(row, value, known, alone).orElseThrow()));
  }

  private void keep(Moment moment, String measure, MappedMeasures.Value value) {
    MappedMeasures.Value earlier =
        measured.computeIfAbsent(moment, key -> new LinkedHashMap<>()).putIfAbsent(measure, value);
    if (earlier != null && !earlier.cell().text().equals(value.cell().text())) {
      throw value
          .row()
          .error(
              "row %d gives this facility another value of this measure for the same time: keep one"
                  .formatted(earlier.row().number()));
    }
  }

  /** Makes figures of one facility's measures at one time. */
  private void workOut(
      Moment moment, Map<String, MappedMeasures.Value> values, MappedMeasures measures) {
    Row first = values.values().iterator().next().row();
    Map<Figure, Integer> counts = new LinkedHashMap<>();
    measures
        .formulas()
        .forEach(
            (figure, formula) ->
                formula
                    .value(
                        measure ->
                            Optional.ofNullable(values.get(TableHeader.key(measure)))
                                .flatMap(
                                    value ->
                                        reader.term(value.row(), value.cell(), figure, formula)))
                    .ifPresent(value -> counts.put(figure, reader.whole(first, value))));
    if (counts.isEmpty()) {
      empty.add(first.number());
    }
    add(first, moment, counts);
  }

  private static void put(Row row, Figure figure, int count, Map<Figure, Integer> counts) {
    Integer named = counts.put(figure, count);
    if (named != null && named != count) {
      throw row.error("it gives two counts of %s: keep one".formatted(figure.name()));
    }
  }

  private Instant time(Row row, RegisteredFacility facility) {
    if (job.time() != null) {
      return job.time();
    }
    Optional<Cell> date = layout.cell(row, BedLayout.DATE);
    Optional<Cell> time = layout.cell(row, BedLayout.TIME);
    Cell cell =
        date.isPresent() && time.isPresent()
            ? date.get().at(time.get())
            : time.or(() -> date).orElseThrow();
    Instant at =
        cell.instant(job.zone() != null ? job.zone() : zones.get(facility.plan()))
            .truncatedTo(ChronoUnit.MILLIS);
    if (CapacityReport.isFuture(at, now)) {
      throw cell.error(
          cell.quoted()
              + " is in the future, for it is now "
              + now
              + ": check the date and the zone");
    }
    return at;
  }

  private void add(Row row, Moment moment, Map<Figure, Integer> counts) {
    if (counts.isEmpty()) {
      return;
    }
    Report report =
        reports.computeIfAbsent(
            moment,
            key ->
                new Report(
                    row.number(),
                    key.facility(),
                    new CapacityReport(key.at(), new LinkedHashMap<>())));
    counts.forEach(
        (figure, count) -> {
          if (!report.counts().counts().getOrDefault(figure, count).equals(count)) {
            throw row.error(
                "row %d gives this facility another %s for the same time: keep one"
                    .formatted(report.row(), figure.name()));
          }
        });
    report.counts().counts().putAll(counts);
  }
}
