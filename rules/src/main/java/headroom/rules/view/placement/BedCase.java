package headroom.rules.view.placement;

import headroom.rules.values.Coded;
import headroom.rules.view.Place;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The search for one patient's bed, from the request to the arrival.
 *
 * @param receiver the hospital that has accepted
 * @param missions the ids of those opened for it, oldest first
 * @param run the ambulance run whose transfer lost its receiver, if that is why it was opened
 * @param evacuation the id of the one that it is part of
 * @param reason why it stands as it does
 */
public record BedCase(
    String id,
    String requestedBy,
    BedRequest request,
    Stage stage,
    Map<Stage, Instant> times,
    List<BedOffer> offers,
    @Nullable Place receiver,
    @Nullable String clinician,
    List<String> missions,
    @Nullable String run,
    @Nullable String evacuation,
    String reason,
    List<String> legalSteps) {
  /** A case's life. One that loses its receiver is {@code SEARCHING} again. */
  public enum Stage implements Coded {
    SEARCHING,
    OFFERED,
    PLACED,
    ARRIVED,
    CANCELLED,
    UNFILLED
  }
}
