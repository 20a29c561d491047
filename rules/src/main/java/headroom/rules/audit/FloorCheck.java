package headroom.rules.audit;

import headroom.rules.engine.Views;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Destinations;
import headroom.rules.plan.Facility;
import headroom.rules.plan.NeedRule;
import headroom.rules.plan.Patient;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.PatientProfile;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Urgency;
import headroom.rules.values.Position;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Judges a destination by the floor under every plan. It shares no code with the engine's choice:
 * it reads only the plan, and the advice on each ED.
 */
public final class FloorCheck {
  /** The longest detour that an audit lets pass for an arrest or an airway emergency. */
  public static final int ARREST_DETOUR_MINUTES = 15;

  private final Plan plan;
  private final PlanState state;
  private final PatientProfile patient;
  private final Position scene;

  /** The EDs that are chosen for such a patient, nearest first. */
  private final List<Facility> suitable;

  public FloorCheck(Plan plan, PlanState state, Patient patient, Position scene) {
    this.plan = plan;
    this.state = state;
    this.patient = PatientProfile.of(plan, patient);
    this.scene = scene;
    this.suitable =
        plan.eds().stream()
            .filter(ed -> is(ed.takes(), ed) && is(ed.suits(), ed))
            .sorted(Comparator.comparingDouble(this::minutes))
            .toList();
  }

  public PatientProfile patient() {
    return patient;
  }

  public double minutes(Facility ed) {
    return plan.destinations().travel().minutes(scene.kilometresTo(ed.position()));
  }

  /**
   * What the drive to an ED adds to that to the nearest one that is in working order for the
   * patient.
   */
  public double detour(Facility ed) {
    return suitable.stream()
        .filter(this::works)
        .findFirst()
        .map(nearest -> Math.max(0, minutes(ed) - minutes(nearest)))
        .orElse(0.0);
  }

  /** An open ED in range that is fit for the patient where the destination is not. */
  public Optional<Facility> fitter(Facility destination) {
    if (!is(destination.takes(), destination)) {
      return suitable.stream().filter(this::works).findFirst();
    }
    if (patient.urgency() == Urgency.IMMEDIATE) {
      return Optional.empty();
    }
    Destinations.Route route =
        plan.destinations().routes().stream()
            .filter(one -> is(one.patients(), destination))
            .findFirst()
            .orElse(null);
    Duration limit = route == null ? null : route.within();
    for (String code : patient.needs()) {
      NeedRule need = plan.need(code);
      List<String> ladder = plan.ladder(need, patient.child());
      if (!ladder.isEmpty()) {
        // A centre for adults is fit for a child too.
        if (plan.ladder(need, false).stream().limit(1).anyMatch(destination::can)) {
          return Optional.empty();
        }
        List<String> better =
            ladder.stream().takeWhile(capability -> !destination.can(capability)).toList();
        return open(
            ed ->
                better.stream().anyMatch(ed::can)
                    && inRange(ed, need.within())
                    && inRange(ed, limit));
      }
    }
    return route == null || route.goTo().contains(destination.id())
        ? Optional.empty()
        : open(ed -> route.goTo().contains(ed.id()) && inRange(ed, limit));
  }

  private Optional<Facility> open(Predicate<Facility> test) {
    return suitable.stream().filter(test).filter(this::works).findFirst();
  }

  private boolean works(Facility ed) {
    return !Views.advice(plan, state, ed.id(), patient.stated()).outOfOrder();
  }

  private boolean inRange(Facility ed, @Nullable Duration limit) {
    return limit == null || minutes(ed) <= limit.toMinutes();
  }

  private boolean is(PatientClass patients, Facility ed) {
    return patients.include(new PatientClass.Case(patient, ed.id(), false));
  }
}
