package headroom.server.capacity.intake;

import headroom.subscriptions.UnitSums;
import headroom.terminology.Figure;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One figure of one facility, as reported.
 *
 * @param observation the id of the report; null for a sum, and for a count that the server derives
 *     from runs
 * @param sum what it is made of, if it is the sum of the facility's units
 */
public record ReportedCount(
    String facility,
    Figure figure,
    int value,
    Instant at,
    @Nullable String observation,
    UnitSums.@Nullable Sum sum) {
  public ReportedCount(
      String facility, Figure figure, int value, Instant at, @Nullable String observation) {
    this(facility, figure, value, at, observation, null);
  }

  public boolean derived() {
    return observation == null && sum == null;
  }

  /** How many units are missing from a sum. */
  public int silentUnits() {
    return sum == null ? 0 : sum.silent();
  }
}
