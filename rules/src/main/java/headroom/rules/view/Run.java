package headroom.rules.view;

import headroom.rules.plan.Patient;
import headroom.rules.values.Coded;
import headroom.rules.values.Position;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One ambulance run.
 *
 * @param requestedBy the id of the actor who opened it
 * @param scene absent, like {@code assignment}, for an arrival that was never assigned
 * @param times when each step was reached
 * @param reached the ED at which it arrived
 * @param acknowledged when the receiving ED said that it expects the patient
 * @param updated when the crew last updated the patient
 * @param rotation the id of the rotation in which it has used a slot
 * @param seenAt an ED that has recorded this patient's arrival apart, and counts them meanwhile
 * @param struck present if the run was entered in error
 * @param warnings what the crew should know before it goes on
 * @param legalSteps what may be done next
 */
public record Run(
    String id,
    String requestedBy,
    Patient patient,
    @Nullable Position scene,
    Step step,
    Map<Step, Instant> times,
    @Nullable Assignment assignment,
    @Nullable String reached,
    @Nullable Instant acknowledged,
    boolean refusalForm,
    @Nullable Instant updated,
    @Nullable String rotation,
    @Nullable String seenAt,
    @Nullable Struck struck,
    List<String> warnings,
    List<Decline> declines,
    List<String> legalSteps) {

  /** A run's life. A new offer takes it back to {@code OFFERED} unless it is already en route. */
  public enum Step implements Coded {
    OFFERED,
    ACCEPTED,
    EN_ROUTE,
    ARRIVED,
    TRANSFERRED,
    CANCELLED,
    /** Nothing was heard of it for so long that it is no longer tracked. */
    LAPSED
  }

  /** A crew's refusal of an ED, and whether the plan allowed it. */
  public record Decline(Instant at, String facility, String reason, boolean allowed) {}

  /** The time from arrival to transfer of care, once both are known. */
  public Optional<Duration> offload() {
    Instant arrived = times.get(Step.ARRIVED);
    Instant transferred = times.get(Step.TRANSFERRED);
    return arrived == null || transferred == null
        ? Optional.empty()
        : Optional.of(Duration.between(arrived, transferred));
  }

  /**
   * That a run should never have been recorded.
   *
   * @param mergedInto the run that stands for the same patient, if there is one
   */
  public record Struck(@Nullable String mergedInto) {}

  /** Whether it has used a slot in a rotation. */
  public boolean counted() {
    return rotation != null;
  }
}
