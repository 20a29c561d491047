package headroom.rules.view;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import org.jspecify.annotations.Nullable;

/**
 * Where a move starts or ends: one of the plan's facilities, or any other that is registered.
 *
 * @param position absent if nobody has given it
 */
public record Place(String id, String name, @Nullable Position position) {
  /** An ambulance that is at no facility. */
  public static Place onTheRoad(Position position) {
    return new Place("", "An ambulance on the road", position);
  }

  public boolean isFacility() {
    return !id.isEmpty();
  }

  public static Place of(Facility facility) {
    return new Place(facility.id(), facility.name(), facility.position());
  }

  /** The estimated drive from a position, if both ends are known. */
  public @Nullable Integer minutesFrom(Plan plan, @Nullable Position start) {
    return start == null || position == null
        ? null
        : (Integer)
            (int) Math.ceil(plan.destinations().travel().minutes(start.kilometresTo(position)));
  }
}
