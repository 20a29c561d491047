package headroom.rules.view.placement;

import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One patient who needs a bed at another hospital.
 *
 * @param bed the code of the figure that counts such free beds
 * @param prefers the id of a hospital that is asked for
 * @param level the care needed on the road
 * @param withinMinutes how soon after an acceptance a unit must be able to reach the origin
 */
public record BedRequest(
    Place from,
    String bed,
    @Nullable Integer age,
    List<String> needs,
    @Nullable String prefers,
    CareLevel level,
    Move.Priority priority,
    int withinMinutes,
    @Nullable String tag,
    @Nullable String note) {
  /** The figure of free ED beds, which a hospital without wards has too. */
  public static final String ED_BED = "ed-available";

  /** Half a shift: the usual wait for a vehicle between hospitals, and no more. */
  public static final int USUAL_MINUTES = 240;

  public Patient patient() {
    return new Patient(
        level == CareLevel.CRITICAL_CARE,
        age,
        null,
        null,
        needs,
        null,
        true,
        null,
        false,
        null,
        false);
  }

  /** The move that takes the patient to a hospital. */
  public Move moveTo(Plan plan, Place hospital) {
    return new Move(
        from.id(),
        hospital.id(),
        1,
        level,
        withinMinutes,
        false,
        false,
        note,
        priority,
        null,
        tag,
        Move.outside(plan, from, hospital));
  }
}
