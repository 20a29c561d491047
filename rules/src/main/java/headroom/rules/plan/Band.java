package headroom.rules.plan;

import headroom.rules.values.Words;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A half-open range of a reported figure.
 *
 * @param percentOf if given, the range is of {@code figure} as a percentage of this other figure
 * @param waitingOver of {@link #WAITING} ambulances, only those that have waited this long count
 * @param freshFor how long a reported count may be used; absent for ever
 */
public record Band(
    String figure,
    @Nullable String percentOf,
    int from,
    @Nullable Integer below,
    @Nullable Duration waitingOver,
    @Nullable Duration freshFor) {
  public static final String WAITING = "ambulances-waiting";

  /** In minutes. */
  public static final String LONGEST_WAIT = "longest-wait";

  public static final String INBOUND = "ambulances-inbound";

  public boolean contains(double value) {
    return value >= from && (below == null || value < below);
  }

  /** The figures it reads. */
  public List<String> figures() {
    return Stream.of(figure, percentOf, waitingOver == null ? null : LONGEST_WAIT)
        .filter(Objects::nonNull)
        .toList();
  }

  /** What it measures, such as {@code ed-holding as a percentage of ed-total}. */
  public String measure() {
    return figure
        + (waitingOver == null ? "" : " for " + Words.duration(waitingOver) + " or more")
        + (percentOf == null ? "" : " as a percentage of " + percentOf);
  }

  /** The whole condition, such as {@code ed-holding is at least 20 and below 40}. */
  public String words() {
    return measure()
        + " is "
        + (from == 0 && below != null
            ? "below " + below
            : "at least " + from + (below == null ? "" : " and below " + below));
  }
}
