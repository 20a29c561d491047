package headroom.rules.engine.core.state;

import static java.util.Objects.requireNonNull;

import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A unit on the board. */
public final class UnitEntry extends StoredEntry {
  public @Nullable Vehicle vehicle;
  public Unit.Availability status = Unit.Availability.AVAILABLE;
  public int allowance;

  /** Its present mission used one of its allowance, which a cancellation gives back. */
  public boolean allowanceInUse;

  public List<String> missions = List.of();
  public @Nullable String lastStop;

  public Vehicle vehicle() {
    return requireNonNull(vehicle);
  }

  public boolean providerApproved(PlanLedger ledger) {
    return vehicle().owner() != null && ledger.approvedProviders.contains(vehicle().owner());
  }

  public boolean needsApproval(PlanLedger ledger) {
    return !vehicle().dedicated() && !providerApproved(ledger) && allowance == 0;
  }

  public Unit view(PlanLedger ledger) {
    return new Unit(id, vehicle(), status, allowance, providerApproved(ledger), lastStop, missions);
  }
}
