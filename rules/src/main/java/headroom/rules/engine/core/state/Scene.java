package headroom.rules.engine.core.state;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import java.util.Map;

/** Where a patient is, with any driving times that the crew knows. */
public record Scene(Position position, Map<String, Integer> roadMinutes) {
  /** Wide enough for a large hospital, and narrow enough to leave out the one next door. */
  private static final double CAMPUS_KM = 0.2;

  public double kilometresTo(Facility facility) {
    return position.kilometresTo(facility.position());
  }

  /** Whether the patient is on a facility's grounds. */
  public boolean isAt(Facility facility) {
    return kilometresTo(facility) < CAMPUS_KM;
  }

  public double minutesTo(Plan plan, Facility facility) {
    Integer known = roadMinutes.get(facility.id());
    return known != null ? known : plan.destinations().travel().minutes(kilometresTo(facility));
  }
}
