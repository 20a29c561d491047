package headroom.rules.view;

import headroom.rules.plan.CareLevel;
import headroom.rules.plan.UnitKind;
import headroom.rules.values.Position;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a unit when it is put on the board.
 *
 * @param owner its provider: a facility's id, or any other name
 * @param dedicated obtained for the incident, so it needs no approval
 * @param minutesAway how long it takes to reach a pickup; if absent, estimated from the position
 */
public record Vehicle(
    UnitKind kind,
    @Nullable String owner,
    boolean dedicated,
    int seats,
    CareLevel level,
    @Nullable Integer minutesAway,
    @Nullable Position position) {

  /** The stretcher places of a typical ambulance bus. */
  private static final int BUS_SEATS = 20;

  /** The seats to assume when none are given. */
  public static int usualSeats(UnitKind kind) {
    return kind == UnitKind.BUS ? BUS_SEATS : 1;
  }

  /** The level of care to assume when none is given. */
  public static CareLevel usualLevel(UnitKind kind) {
    return switch (kind) {
      case SPECIALTY -> CareLevel.CRITICAL_CARE;
      case EMERGENCY -> CareLevel.ALS;
      case NON_EMERGENCY, BUS -> CareLevel.BLS;
    };
  }

  public Vehicle at(Position place) {
    return new Vehicle(kind, owner, dedicated, seats, level, null, place);
  }
}
