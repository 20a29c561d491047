package headroom.rules.view.placement;

import headroom.rules.view.Place;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the caller knows of a hospital that is not closed. For one of the plan's own, the plan's
 * word on its capabilities and status holds.
 *
 * @param capabilities empty if nobody has said
 * @param beds its counts that are not stale, by figure
 * @param taken the patients it has accepted, in any plan, who have yet to arrive or did so within
 *     {@link #RECENT}
 */
public record Hospital(
    Place place, List<String> capabilities, Map<String, Count> beds, List<Taken> taken) {
  /** Long enough to even out a busy weekend, and short enough to follow a surge. */
  public static final Duration RECENT = Duration.ofDays(7);

  /** A count of free beds, and when it was true. */
  public record Count(int value, Instant at) {}

  /** A patient whom it has accepted. */
  public record Taken(String bed, @Nullable Instant arrived) {}

  /** The beds that are promised, and that its count cannot be trusted to have left out. */
  public int held(String bed) {
    Count count = beds.get(bed);
    return (int)
        taken.stream()
            .filter(
                one ->
                    one.bed().equals(bed)
                        && (one.arrived() == null
                            || (count != null && !count.at().isAfter(one.arrived()))))
            .count();
  }
}
