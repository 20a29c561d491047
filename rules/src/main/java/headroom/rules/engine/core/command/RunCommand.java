package headroom.rules.engine.core.command;

import headroom.rules.plan.Patient;
import headroom.rules.values.Position;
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

  /**
   * The crew tells of the patient as they are now, and gets a new answer ({@code update-patient}).
   *
   * @param position where the patient is now
   */
  record UpdatePatient(
      Actor actor, String run, Patient patient, Position position, Map<String, Integer> roadMinutes)
      implements RunCommand {}

  /** The crew says that a scene far from every ED is no slip ({@code confirm-scene}). */
  record ConfirmScene(Actor actor, String run) implements RunCommand {}

  /** Puts a run whose arrival was recorded by mistake back on its way ({@code undo-arrival}). */
  record UndoArrival(Actor actor, String run) implements RunCommand {}

  /**
   * Strikes a run, open or finished, from every tally.
   *
   * @param finished needed once the run is finished
   */
  record MarkInError(Actor actor, String run, @Nullable String reason, @Nullable Finished finished)
      implements RunCommand {}

  /**
   * Folds a second record of a patient's arrival into a run, and strikes that record.
   *
   * @param finished needed once the duplicate is finished
   */
  record Merge(Actor actor, String run, String duplicate, @Nullable Finished finished)
      implements RunCommand {}

  /** An arrival has been recorded apart, under the number of a run that is still on its way. */
  record NoteArrival(Actor actor, String run, String facility) implements RunCommand {}

  /**
   * What the caller's records hold of a finished run, since the engine keeps none.
   *
   * @param facility the ED reached, or else the one assigned
   * @param rotation the id of the rotation in which it used a slot
   */
  record Finished(
      @Nullable String facility,
      @Nullable Instant arrived,
      @Nullable Instant transferred,
      @Nullable String rotation) {}
}
