package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A unit on the board. */
final class UnitEntry extends Entry {
  @Nullable Vehicle vehicle;
  Unit.Availability status = Unit.Availability.AVAILABLE;
  int allowance;

  /** Its present mission used one of its allowance, which a cancellation gives back. */
  boolean allowanceInUse;

  List<String> missions = List.of();

  Vehicle vehicle() {
    return requireNonNull(vehicle);
  }

  boolean providerApproved(Ledger ledger) {
    return vehicle().owner() != null && ledger.approvedProviders.contains(vehicle().owner());
  }

  Unit view(Ledger ledger) {
    return new Unit(id, vehicle(), status, allowance, providerApproved(ledger), missions);
  }
}
