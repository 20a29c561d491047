package headroom.rules.engine.core.command;

import headroom.rules.view.Place;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Evacuee;
import headroom.rules.view.placement.Hospital;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The search for beds. A step names, in brackets, its entry in a list of legal steps. */
public sealed interface PlacementCommand extends Command {
  /** The id of the case, or of the evacuation. */
  String id();

  /**
   * Asks for a bed. Sent again for an open case, it changes nothing.
   *
   * @param hospitals those that could be asked
   */
  record RequestBed(Actor actor, String id, BedRequest request, List<Hospital> hospitals)
      implements PlacementCommand {}

  /**
   * Asks hospitals to take the patient ({@code offer}).
   *
   * @param to empty for the best that have not been asked
   * @param minutes how long they have; absent for the plan's time
   */
  record OfferBed(
      Actor actor, String id, List<Place> to, @Nullable Integer minutes, List<Hospital> hospitals)
      implements PlacementCommand {}

  /** A hospital takes the patient, or the coordinator says that it has ({@code accept}). */
  record AcceptBed(Actor actor, String id, Place hospital, String clinician)
      implements PlacementCommand {}

  /** A hospital will not take the patient, even one that had accepted ({@code decline}). */
  record DeclineBed(Actor actor, String id, Place hospital, String reason)
      implements PlacementCommand {}

  /** The patient has reached the hospital that accepted ({@code arrive}). */
  record ReachBed(Actor actor, String id) implements PlacementCommand {}

  /**
   * Ends a case as no longer needed ({@code cancel}), or as one for which no bed was found ({@code
   * unfilled}).
   */
  record EndSearch(Actor actor, String id, boolean unfilled, @Nullable String reason)
      implements PlacementCommand {}

  /** Opens a case for each patient, and offers each to its hospital. */
  record Evacuate(Actor actor, String id, List<Evacuee> evacuees) implements PlacementCommand {
    /** The id of a patient's case, by their place in the list from 1. */
    public static String caseId(String evacuation, int number) {
      return evacuation + "-p" + number;
    }
  }
}
