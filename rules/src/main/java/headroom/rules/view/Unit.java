package headroom.rules.view;

import headroom.rules.plan.Coded;
import java.util.List;

/**
 * A line of the unit board.
 *
 * @param allowance how many more missions are approved for it
 * @param providerApproved every mission of its owner is approved
 * @param missions the requests it is committed to: one, or several that share a bus
 */
public record Unit(
    String id,
    Vehicle vehicle,
    Availability status,
    int allowance,
    boolean providerApproved,
    List<String> missions) {

  /** Only the engine sets {@code COMMITTED}. */
  public enum Availability implements Coded {
    AVAILABLE,
    COMMITTED,
    OUT_OF_SERVICE,
    DEMOBILIZED
  }
}
