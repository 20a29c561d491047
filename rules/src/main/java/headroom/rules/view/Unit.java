package headroom.rules.view;

import headroom.rules.values.Coded;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A line of the unit board.
 *
 * @param allowance how many more missions are approved for it
 * @param providerApproved every mission of its owner is approved
 * @param lastStop the name of the place where its last mission ended, while nothing newer is known
 * @param missions the requests it is committed to: one, or several that share a bus
 */
public record Unit(
    String id,
    Vehicle vehicle,
    Availability status,
    int allowance,
    boolean providerApproved,
    @Nullable String lastStop,
    List<String> missions) {

  /** Only the engine sets {@code COMMITTED}. */
  public enum Availability implements Coded {
    AVAILABLE,
    COMMITTED,
    OUT_OF_SERVICE,
    DEMOBILIZED
  }
}
