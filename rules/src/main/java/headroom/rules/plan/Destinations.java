package headroom.rules.plan;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a destination is chosen.
 *
 * @param consult the role that decides when the advice is to consult
 * @param routes rules that come before preference and rotation; the first match decides
 */
public record Destinations(
    Child child, Travel travel, @Nullable String consult, List<Route> routes, Rotation rotation) {

  /** Who is a child. Size decides when the plan and the crew both give one; otherwise age does. */
  public record Child(int underAge, @Nullable Double underCm, @Nullable Double underKg) {
    public boolean includes(Patient patient) {
      Double height = patient.heightCm();
      Double weight = patient.weightKg();
      if ((underCm != null && height != null) || (underKg != null && weight != null)) {
        return under(height, underCm) || under(weight, underKg);
      }
      return patient.age() != null && patient.age() < underAge;
    }

    private static boolean under(@Nullable Double size, @Nullable Double limit) {
      return size != null && limit != null && size < limit;
    }
  }

  /** Estimates driving time from straight-line distance. */
  public record Travel(double roadFactor, double kmPerHour) {
    public double minutes(double kilometres) {
      return kilometres * roadFactor / kmPerHour * 60;
    }
  }

  /**
   * Sends a class of patients to the nearest of some facilities, whatever they prefer.
   *
   * @param within the longest drive, inclusive; beyond it they go to the nearest ED
   * @param otherwise added to the assignment when none of {@code goTo} can be used
   */
  public record Route(
      String id,
      PatientClass patients,
      FacilitySet goTo,
      @Nullable Duration within,
      List<Directive> otherwise) {}

  /**
   * The terms of any rotation that a mode starts.
   *
   * @param except patients who are counted but never rotated
   * @param nearest a crew may decline an ED that is not among this many nearest; 0 for never
   * @param ratioApproval the roles that must all approve a lasting change of ratio
   */
  public record Rotation(PatientClass except, int nearest, List<String> ratioApproval) {}
}
