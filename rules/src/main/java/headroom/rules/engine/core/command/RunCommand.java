package headroom.rules.engine.core.command;

import headroom.rules.plan.Patient;
import headroom.rules.plan.Position;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The steps of an ambulance run. Each names, in brackets, its entry in a list of legal steps. */
public sealed interface RunCommand extends Command {
  String run();

  /**
   * Asks where to take a patient. Sent again for an open run, it changes nothing.
   *
   * @param roadMinutes known driving times from the scene, by facility; the rest are estimated
   */
  record RequestDestination(
      Actor actor, String run, Patient patient, Position scene, Map<String, Integer> roadMinutes)
      implements RunCommand {}

  /** The crew takes the assignment ({@code accept}). */
  record Accept(Actor actor, String run) implements RunCommand {}

  /**
   * The crew turns the assignment down ({@code decline}).
   *
   * @param destination where it will go instead; if absent, it is offered another ED
   */
  record Decline(Actor actor, String run, String reason, @Nullable String destination)
      implements RunCommand {}

  /** The crew leaves the scene ({@code depart}). */
  record Depart(Actor actor, String run) implements RunCommand {}

  /**
   * The patient reaches an ED, whatever its status ({@code arrive}). For a run the engine does not
   * know, this records an arrival that was never assigned.
   *
   * @param facility absent for the assigned destination
   * @param patient read only for an arrival that was never assigned
   * @param at when it happened, if earlier than now
   */
  record Arrive(
      Actor actor,
      String run,
      @Nullable String facility,
      @Nullable Patient patient,
      @Nullable Instant at)
      implements RunCommand {}

  /** The ED takes over ({@code transfer-care}); {@code at} is when, if earlier than now. */
  record TransferCare(Actor actor, String run, @Nullable Instant at) implements RunCommand {}

  /** The patient will not be transported ({@code cancel}). */
  record Cancel(Actor actor, String run, @Nullable String reason) implements RunCommand {}

  /** Dispatch, or the approver of a held run, names the destination ({@code override}). */
  record Reassign(Actor actor, String run, String destination, String reason)
      implements RunCommand {}

  /** The patient has signed a refusal to be diverted ({@code refusal-form}). */
  record RecordRefusalForm(Actor actor, String run) implements RunCommand {}

  /** The receiving ED says that it expects the patient ({@code acknowledge}). */
  record Acknowledge(Actor actor, String run) implements RunCommand {}
}
