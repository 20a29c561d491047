package headroom.server.capacity.query;

import static java.util.stream.Collectors.groupingBy;

import headroom.server.capacity.intake.ReportedCount;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The capacity of some facilities at one instant. */
final class CapacitySnapshot {
  private static final Map<String, Integer> FIGURE_ORDER =
      IntStream.range(0, Figures.all().size())
          .boxed()
          .collect(Collectors.toMap(index -> Figures.all().get(index).code(), index -> index));

  private final Instant at;
  private final Duration staleAfter;
  private final List<Figure> asked;
  private final boolean hasSums;
  private final List<Entry> entries = new ArrayList<>();

  /** One facility with its counts. */
  record Entry(SelectedFacility site, List<ReportedCount> counts) {}

  /** How well a facility, or one of its figures, is known. */
  enum Reporting {
    FRESH,
    STALE,
    SILENT;

    String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * One figure over all the facilities. A sum of no counts is null, because it is not known.
   *
   * @param value the sum of every known count, stale ones too
   * @param freshValue the sum of the counts that are not stale
   * @param summed how many facilities are in it by the sum of their units
   * @param silentUnits how many units are missing from those sums
   */
  record Total(
      Figure figure,
      @Nullable Long value,
      @Nullable Long freshValue,
      int fresh,
      int stale,
      int silent,
      int summed,
      int silentUnits) {}

  /** A closed facility takes part only while it has a fresh count. */
  CapacitySnapshot(
      Instant at,
      Duration staleAfter,
      List<Figure> asked,
      List<SelectedFacility> sites,
      List<ReportedCount> counts) {
    this.at = at;
    this.staleAfter = staleAfter;
    this.asked = asked;
    this.hasSums = counts.stream().anyMatch(count -> count.sum() != null);
    Map<String, List<ReportedCount>> byFacility =
        counts.stream().collect(groupingBy(ReportedCount::facility));
    for (SelectedFacility site : sites) {
      var entry =
          new Entry(
              site,
              byFacility.getOrDefault(site.id(), List.of()).stream()
                  .sorted(Comparator.comparing(count -> order(count.figure())))
                  .toList());
      if (site.expected() || reporting(entry) == Reporting.FRESH) {
        entries.add(entry);
      }
    }
  }

  /** Whether any count is the sum of a facility's units. */
  boolean hasSums() {
    return hasSums;
  }

  Instant at() {
    return at;
  }

  Duration staleAfter() {
    return staleAfter;
  }

  List<Entry> entries() {
    return entries;
  }

  /** The figures that were asked for; empty when all were. */
  List<Figure> asked() {
    return asked;
  }

  /** A count from a clock that runs a little ahead has no age yet. */
  long ageInSeconds(ReportedCount count) {
    return Math.max(0, Duration.between(count.at(), at).toSeconds());
  }

  boolean isStale(ReportedCount count) {
    return count.at().plus(staleAfter).isBefore(at);
  }

  /**
   * A facility is stale when even its newest count is. Beside other figures, a derived count must
   * not hide its silence.
   */
  Reporting reporting(Entry entry) {
    boolean onlyDerivable = asked.stream().allMatch(AmbulanceCounts::derives);
    Reporting best = Reporting.SILENT;
    for (ReportedCount count : entry.counts()) {
      if (onlyDerivable || !count.derived()) {
        if (!isStale(count)) {
          return Reporting.FRESH;
        }
        best = Reporting.STALE;
      }
    }
    return best;
  }

  long facilities(Reporting reporting) {
    return entries.stream().filter(entry -> reporting(entry) == reporting).count();
  }

  /** A total for each figure that was asked for or, if none was, that any facility has. */
  List<Total> totals() {
    Map<Figure, List<ReportedCount>> byFigure = new HashMap<>();
    asked.forEach(figure -> byFigure.put(figure, new ArrayList<>()));
    for (Entry entry : entries) {
      entry
          .counts()
          .forEach(
              count ->
                  byFigure.computeIfAbsent(count.figure(), key -> new ArrayList<>()).add(count));
    }
    return byFigure.entrySet().stream()
        .map(each -> total(each.getKey(), each.getValue()))
        .sorted(Comparator.comparing(total -> order(total.figure())))
        .toList();
  }

  private Total total(Figure figure, List<ReportedCount> known) {
    List<ReportedCount> fresh = known.stream().filter(count -> !isStale(count)).toList();
    return new Total(
        figure,
        sum(figure, known),
        sum(figure, fresh),
        fresh.size(),
        known.size() - fresh.size(),
        entries.size() - known.size(),
        (int) known.stream().filter(count -> count.sum() != null).count(),
        known.stream().mapToInt(ReportedCount::silentUnits).sum());
  }

  /** Waits do not add up: a region's longest is the longest of its EDs'. */
  private static @Nullable Long sum(Figure figure, List<ReportedCount> counts) {
    return counts.isEmpty()
        ? null
        : counts.stream()
            .mapToLong(ReportedCount::value)
            .reduce(0, figure.code().equals(AmbulanceCounts.LONGEST_WAIT) ? Math::max : Long::sum);
  }

  private static int order(Figure figure) {
    return FIGURE_ORDER.getOrDefault(figure.code(), 0);
  }
}
