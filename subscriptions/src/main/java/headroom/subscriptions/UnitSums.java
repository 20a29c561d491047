package headroom.subscriptions;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Adds up the counts of facilities' units. A unit's own count stands for all that lies within it.
 */
public final class UnitSums {
  /** The one figure that does not add up: the longest of several waits is the longest of them. */
  public static final String LONGEST_WAIT = "longest-wait";

  private final Map<String, List<RegisteredPart>> within = new HashMap<>();
  private final Map<String, Map<String, UnitCount>> counts = new HashMap<>();
  private final Map<String, Set<String>> figures = new TreeMap<>();

  /** The units that have a fresh count of any figure, and all that they lie within. */
  private final Set<String> reporting = new HashSet<>();

  private final Instant freshSince;

  /** A unit's newest count of a figure, with the id of its report. */
  public record UnitCount(String unit, String figure, int value, Instant at, String report) {}

  /**
   * One figure of a facility, as its units give it.
   *
   * @param at the time of the oldest count in it
   * @param silent how many units should be in it and are not
   */
  public record Sum(
      String facility, String figure, int value, Instant at, List<UnitCount> counts, int silent) {}

  private UnitSums(List<RegisteredPart> units, List<UnitCount> reported, Instant freshSince) {
    this.freshSince = freshSince;
    reported.forEach(
        count ->
            counts
                .computeIfAbsent(count.unit(), key -> new HashMap<>())
                .put(count.figure(), count));
    Set<String> ids = units.stream().map(RegisteredPart::id).collect(Collectors.toSet());
    for (RegisteredPart unit : units) {
      String facility = unit.path().get(0);
      within
          .computeIfAbsent(
              unit.path().stream().filter(ids::contains).reduce(facility, (outer, inner) -> inner),
              key -> new ArrayList<>())
          .add(unit);
      figures.computeIfAbsent(facility, key -> new TreeSet<>()).addAll(countsOf(unit).keySet());
      if (countsOf(unit).values().stream().anyMatch(this::isFresh)) {
        reporting.add(unit.id());
        reporting.addAll(unit.path());
      }
    }
  }

  /**
   * For each facility and figure, the sum of the fresh counts or, if none is fresh, of the stale
   * ones.
   */
  public static List<Sum> of(
      List<RegisteredPart> units, List<UnitCount> counts, Instant freshSince) {
    var sums = new UnitSums(units, counts, freshSince);
    List<Sum> all = new ArrayList<>();
    sums.figures.forEach(
        (facility, codes) ->
            codes.forEach(
                figure ->
                    sums.sum(facility, figure, sums::isFresh)
                        .or(() -> sums.sum(facility, figure, count -> true))
                        .ifPresent(all::add)));
    return all;
  }

  private Optional<Sum> sum(String facility, String figure, Predicate<UnitCount> usable) {
    List<UnitCount> used = new ArrayList<>();
    int silent = gather(facility, figure, usable, used);
    long value =
        used.stream()
            .mapToLong(UnitCount::value)
            .reduce(0, figure.equals(LONGEST_WAIT) ? Math::max : Long::sum);
    return used.stream()
        .map(UnitCount::at)
        .min(Comparator.naturalOrder())
        .map(
            oldest ->
                new Sum(
                    facility,
                    figure,
                    (int) Math.min(value, Integer.MAX_VALUE),
                    oldest,
                    used,
                    silent));
  }

  /**
   * Collects the counts within a Location, and returns how many units are silent. One that reports
   * other figures and has never given this one, as an ICU has no ED beds, is not.
   */
  private int gather(
      String location, String figure, Predicate<UnitCount> usable, List<UnitCount> used) {
    int silent = 0;
    for (RegisteredPart unit : within.getOrDefault(location, List.of())) {
      UnitCount own = countsOf(unit).get(figure);
      if (own != null && usable.test(own)) {
        used.add(own);
        continue;
      }
      int before = used.size();
      int silentWithin = gather(unit.id(), figure, usable, used);
      boolean missed = used.size() == before && (own != null || !reporting.contains(unit.id()));
      silent += Math.max(silentWithin, missed ? 1 : 0);
    }
    return silent;
  }

  private Map<String, UnitCount> countsOf(RegisteredPart unit) {
    return counts.getOrDefault(unit.id(), Map.of());
  }

  private boolean isFresh(UnitCount count) {
    return !count.at().isBefore(freshSince);
  }
}
