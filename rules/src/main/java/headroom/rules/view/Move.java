package headroom.rules.view;

import headroom.rules.plan.CareLevel;
import org.jspecify.annotations.Nullable;

/**
 * A request to move patients from one of the plan's facilities to another.
 *
 * @param patients how many travel together, and so the seats needed
 * @param withinMinutes how soon a unit must be able to reach the origin once it is chosen
 * @param returnTrip a repatriation
 * @param federal a federal declaration covers this move, whatever the plan's modes
 */
public record Move(
    String from,
    String to,
    int patients,
    CareLevel level,
    int withinMinutes,
    boolean returnTrip,
    boolean federal,
    @Nullable String note) {}
