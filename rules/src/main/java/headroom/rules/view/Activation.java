package headroom.rules.view;

import headroom.rules.values.Coded;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One life of a mode, from its proposal or start to its end.
 *
 * @param id the same from proposal to end
 * @param incident the id of the lowest level's activation, which spans a whole cumulative event
 * @param facilities those that the mode applies to
 * @param scheduledEnd when it will end by itself
 * @param nextSurvey when hospitals are next asked whether it is still needed
 * @param surveyDecision when the survey now open is counted
 * @param reason why it was proposed or started
 * @param log what has happened, oldest first; the lowest level's log covers every level
 */
public record Activation(
    String id,
    String mode,
    String display,
    Stage stage,
    String incident,
    List<String> facilities,
    @Nullable Instant proposed,
    @Nullable Instant start,
    @Nullable Instant end,
    @Nullable Instant scheduledEnd,
    @Nullable Instant nextSurvey,
    @Nullable Instant surveyDecision,
    String reason,
    List<LogLine> log) {

  /** A proposal that is never confirmed ends as {@code WITHDRAWN}. */
  public enum Stage implements Coded {
    PROPOSED,
    ACTIVE,
    ENDED,
    WITHDRAWN
  }

  /** One event in an activation's record. */
  public record LogLine(Instant at, String text) {}
}
