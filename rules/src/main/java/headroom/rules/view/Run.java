package headroom.rules.view;

import headroom.rules.plan.Coded;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Position;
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
 * @param counted it has used a slot in a rotation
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
    boolean counted,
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
}
