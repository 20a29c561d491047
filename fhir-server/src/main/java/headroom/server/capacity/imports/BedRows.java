package headroom.server.capacity.imports;

import headroom.profiles.capacity.CapacityReport;
import headroom.server.support.tabular.Cell;
import headroom.server.support.tabular.Row;
import headroom.server.support.tabular.UnreadableException;
import headroom.subscriptions.RegisteredFacility;
import headroom.terminology.Figure;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gathers the rows of a table of bed counts into one report for each facility and time. */
final class BedRows {
  private final BedLayout layout;
  private final ImportJob job;
  private final FacilityKeys keys;
  private final Map<@Nullable String, ZoneId> zones;
  private final Instant now;
  private final Map<Moment, Report> reports = new LinkedHashMap<>();

  private final List<Integer> empty = new ArrayList<>();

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
    if (job.time() != null && CapacityReport.isFuture(job.time(), now)) {
      throw new UnreadableException("the time given is in the future, for it is now " + now);
    }
  }

  /** Takes a row whole or, if any of it is wrong, not at all. */
  void read(Row row, ImportWorklist work) {
    Map<Figure, Integer> counts = new LinkedHashMap<>();
    if (!work.attempt(() -> readNamedFigure(row, counts))) {
      return;
    }
    int faults = work.errors().size();
    layout
        .figures()
        .forEach(
            (figure, formula) ->
                work.attempt(
                    () -> formula.count(row).ifPresent(count -> put(row, figure, count, counts))));
    boolean sound = faults == work.errors().size();
    if (sound && counts.isEmpty()) {
      empty.add(row.number());
      return;
    }
    work.attempt(
        () -> {
          RegisteredFacility facility = keys.find(row);
          var moment = new Moment(facility.id(), time(row, facility));
          if (sound) {
            add(row, moment, counts);
          }
        });
  }

  /** The numbers of the rows in which no count is known. */
  List<Integer> empty() {
    return empty;
  }

  /** Oldest first, so that whoever follows the reports sees them in the order they were made. */
  List<Report> reports() {
    return reports.values().stream()
        .sorted(Comparator.comparing(report -> report.counts().at()))
        .toList();
  }

  /** A table may have a row for each figure, as the CSV of {@code $capacity} does. */
  private void readNamedFigure(Row row, Map<Figure, Integer> counts) {
    row.requireAligned();
    if (layout
        .cell(row, BedLayout.DERIVED)
        .filter(cell -> cell.text().equalsIgnoreCase("true"))
        .isPresent()) {
      // Nobody counted it, and stored as a report it would outlast the runs that it came from.
      return;
    }
    Optional<Cell> name = layout.cell(row, BedLayout.FIGURE);
    Optional<Integer> count =
        name.flatMap(present -> layout.cell(row, BedLayout.VALUE)).flatMap(Cell::count);
    if (name.isPresent() && count.isPresent()) {
      Cell cell = name.get();
      counts.put(
          BedLayout.figure(cell.required())
              .orElseThrow(
                  () ->
                      cell.error(cell.quoted() + " is no figure: use a code such as ed-available")),
          count.get());
    }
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
