package headroom.rules.view;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One ED's share of the rotation.
 *
 * @param ratio the ratio in force, with any rise
 * @param baseRatio the ratio that holds between activations
 * @param raisedUntil when the rise lapses; absent if there is none or it lasts to the end
 * @param round the round in progress, from 1; 0 when no rotation is running
 * @param count patients in this activation
 * @param slotsLeft in this round; negative when it has taken patients from later rounds
 */
public record Tally(
    String facility,
    int ratio,
    int baseRatio,
    @Nullable Instant raisedUntil,
    int round,
    int count,
    int slotsLeft) {}
