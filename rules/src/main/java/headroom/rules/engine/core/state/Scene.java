package headroom.rules.engine.core.state;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Position;
import java.util.Map;

/** Where a patient is, with any driving times that the crew knows. */
public record Scene(Position position, Map<String, Integer> roadMinutes) {
  public double kilometresTo(Facility facility) {
    return position.kilometresTo(facility.position());
  }

  public double minutesTo(Plan plan, Facility facility) {
    Integer known = roadMinutes.get(facility.id());
    return known != null ? known : plan.destinations().travel().minutes(kilometresTo(facility));
  }
}
