package headroom.rules.view.placement;

import headroom.rules.view.Place;
import org.jspecify.annotations.Nullable;

/**
 * One line of an evacuation.
 *
 * @param hospital the one to ask first; absent if none has a bed
 * @param unit the id of the vehicle; absent if the patient must wait for one
 * @param reason why that hospital, or none
 */
public record Evacuee(
    BedRequest request, @Nullable Place hospital, @Nullable String unit, String reason) {}
