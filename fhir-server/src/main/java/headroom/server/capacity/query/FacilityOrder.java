package headroom.server.capacity.query;

import headroom.profiles.InvalidResourceException;
import headroom.server.capacity.intake.ReportedCount;
import headroom.server.capacity.query.CapacitySnapshot.Entry;
import headroom.terminology.EdStatus;
import headroom.terminology.Figure;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The orders in which {@code $capacity} can list facilities. What is unknown comes last either way.
 */
final class FacilityOrder {
  private FacilityOrder() {}

  /** The order that a key names; a minus before it reverses it. */
  static Comparator<Entry> of(String sort, List<Figure> figures) {
    boolean reversed = sort.startsWith("-");
    Comparator<Entry> first =
        switch (reversed ? sort.substring(1) : sort) {
          case "name" -> by(entry -> lower(entry.site().name()), reversed);
          case "county" -> by(entry -> lower(entry.site().county()), reversed);
          case "status" -> by(FacilityOrder::severity, reversed);
          case "age" -> by(FacilityOrder::newest, !reversed);
          case "count" -> {
            if (figures.isEmpty()) {
              throw new InvalidResourceException("_sort", "also give the figure whose count it is");
            }
            yield by(entry -> count(entry, figures.get(0)), reversed);
          }
          default ->
              throw new InvalidResourceException(
                  "_sort",
                  "use name, county, status, age or count, with a minus before it to reverse it");
        };
    return first.thenComparing(entry -> entry.site().name(), String.CASE_INSENSITIVE_ORDER);
  }

  private static <T extends Comparable<T>> Comparator<Entry> by(
      Function<Entry, Optional<T>> key, boolean reversed) {
    Comparator<T> known = reversed ? Comparator.<T>reverseOrder() : Comparator.<T>naturalOrder();
    return (one, other) -> {
      Optional<T> a = key.apply(one);
      Optional<T> b = key.apply(other);
      return a.isPresent() && b.isPresent()
          ? known.compare(a.get(), b.get())
          : Boolean.compare(a.isEmpty(), b.isEmpty());
    };
  }

  private static Optional<String> lower(@Nullable String text) {
    return Optional.ofNullable(text).map(given -> given.toLowerCase(Locale.ROOT));
  }

  private static Optional<EdStatus> severity(Entry entry) {
    return Optional.ofNullable(entry.site().status())
        .filter(status -> !status.assumed())
        .map(SelectedFacility.Status::effective);
  }

  private static Optional<Instant> newest(Entry entry) {
    return entry.counts().stream()
        .filter(count -> !count.derived())
        .map(ReportedCount::at)
        .max(Comparator.naturalOrder());
  }

  private static Optional<Integer> count(Entry entry, Figure figure) {
    return entry.counts().stream()
        .filter(count -> count.figure().equals(figure))
        .map(ReportedCount::value)
        .findFirst();
  }
}
