package headroom.rules.view;

import headroom.rules.plan.Recipient;
import org.jspecify.annotations.Nullable;

/**
 * How many of a facility's patients may need the state to take them back.
 *
 * @param brought patients whom the state brought there
 * @param admitted all patients admitted
 * @param present patients there now
 * @param team who manages the return trips
 */
public record Repatriation(
    String facility, int brought, int admitted, int present, @Nullable Recipient team) {

  /** The state's share of admissions, applied to those present and rounded up. */
  public int estimate() {
    return admitted == 0
        ? 0
        : (int) (((long) Math.min(brought, admitted) * present + admitted - 1) / admitted);
  }
}
