package headroom.rules.engine.core.command;

import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import org.jspecify.annotations.Nullable;

/**
 * Arranged moves and their vehicles. A mission's steps name their entry in a list of legal steps.
 */
public sealed interface TransportCommand extends Command {

  /** Puts a unit on the board as available, or updates what is known of one already there. */
  record RegisterUnit(Actor actor, String unit, Vehicle vehicle) implements TransportCommand {}

  /**
   * Changes a unit's status. The missions of one that leaves service go to the head of the queue.
   *
   * @param reason needed to take a unit off a mission that is not yet dispatched
   */
  record SetUnitStatus(Actor actor, String unit, Unit.Availability status, @Nullable String reason)
      implements TransportCommand {}

  /** Approves so many more missions for a unit that is not dedicated. */
  record AllowMissions(Actor actor, String unit, int missions) implements TransportCommand {}

  /** Approves every mission of a provider's units, or takes that approval back. */
  record AllowProvider(Actor actor, String provider, boolean allowed) implements TransportCommand {}

  /**
   * Asks for a move. Sent again for an open mission, it changes nothing.
   *
   * @param verified a coordinator's own request may be verified in the same step
   */
  record RequestMove(Actor actor, String mission, Move move, boolean verified)
      implements TransportCommand {}

  /** The coordinator confirms the need, and the request is matched ({@code verify}). */
  record Verify(Actor actor, String mission) implements TransportCommand {}

  /**
   * The coordinator chooses the unit ({@code assign-unit}). Naming a bus that is committed to the
   * same route, and not yet dispatched, puts the request on board.
   *
   * @param formerStatus what becomes of a unit that was already dispatched on it
   */
  record AssignUnit(
      Actor actor, String mission, String unit, String reason, Unit.Availability formerStatus)
      implements TransportCommand {}

  /** Changes a mission's destination, also with the patient on board ({@code redirect}). */
  record Redirect(Actor actor, String mission, Place to, String reason)
      implements TransportCommand {}

  /** The crew has been given the mission ({@code dispatch}). */
  record Dispatch(Actor actor, String mission) implements TransportCommand {}

  /** The crew says how far it has got ({@code progress}). */
  record ReportProgress(Actor actor, String mission, Mission.Progress progress)
      implements TransportCommand {}

  /** Closes the request and the mission, and sets the unit's status ({@code complete}). */
  record Complete(Actor actor, String mission, Unit.Availability unitStatus)
      implements TransportCommand {}

  /** Calls the move off ({@code cancel}). */
  record CancelMove(Actor actor, String mission, @Nullable String reason)
      implements TransportCommand {}

  /**
   * Gives the figures for a repatriation estimate.
   *
   * @param brought if absent, the patients of the missions completed to that facility
   */
  record ReportCensus(
      Actor actor, String facility, int admitted, int present, @Nullable Integer brought)
      implements TransportCommand {}
}
