package headroom.server.capacity.intake;

import headroom.terminology.Figure;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One figure of one facility, as reported.
 *
 * @param observation the id of the report; null for a count that the server derives from runs
 */
public record ReportedCount(
    String facility, Figure figure, int value, Instant at, @Nullable String observation) {
  public boolean derived() {
    return observation == null;
  }
}
