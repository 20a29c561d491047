package headroom.rules.engine.core;

import headroom.rules.values.Coded;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a command was not carried out. Nothing has changed.
 *
 * @param rule the id of the rule that refused it, such as {@code modes.suspension}
 * @param message what is wrong and what to do, in plain words
 * @param field the field at fault, as scenarios spell it: {@code authorized-by}, say
 * @param legalSteps for an illegal step, those that may be taken instead
 */
public record Refusal(
    Kind kind, String rule, String message, @Nullable String field, List<String> legalSteps)
    implements Outcome {

  /** The kinds of refusal. */
  public enum Kind implements Coded {
    /** Not for this actor. */
    NOT_ALLOWED,
    /** No such facility, mode, duty, run, mission, unit or notice. */
    UNKNOWN,
    INVALID_FIELD,
    AGAINST_RULE,
    ILLEGAL_STEP
  }
}
