package headroom.rules.view.placement;

import headroom.rules.values.Coded;
import headroom.rules.view.Place;
import org.jspecify.annotations.Nullable;

/**
 * A hospital that can treat a patient.
 *
 * @param count its fresh count of such beds; absent if unknown
 * @param held the beds promised to other patients
 * @param minutes the estimated drive; absent, like the distance, if it has no position
 * @param recent its placements of the last week
 * @param sharePercent those as a share of all the hospitals'
 * @param outOfOrder something that the patient needs has failed there
 * @param stopgap it lacks something that the patient needs, and all who have that are out of order
 */
public record BedCandidate(
    Place place,
    Hospital.@Nullable Count count,
    int held,
    @Nullable Double kilometres,
    @Nullable Integer minutes,
    int recent,
    int sharePercent,
    boolean outOfOrder,
    boolean stopgap,
    String reason) {
  /** Whether it has a bed, best first. */
  public enum Beds implements Coded {
    FREE,
    UNKNOWN,
    FULL
  }

  /** The count less the beds held; absent if unknown. */
  public @Nullable Integer free() {
    return count == null ? null : (Integer) Math.max(0, count.value() - held);
  }

  public Beds beds() {
    return count == null ? Beds.UNKNOWN : count.value() > held ? Beds.FREE : Beds.FULL;
  }

  /** Whether it may be asked without a coordinator naming it. */
  public boolean suits() {
    return !outOfOrder && !stopgap;
  }
}
