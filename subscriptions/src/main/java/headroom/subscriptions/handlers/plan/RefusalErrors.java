package headroom.subscriptions.handlers.plan;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;

/** Turns the engine's refusals into HTTP errors that name the rule. */
public final class RefusalErrors {
  private RefusalErrors() {}

  static StateChange orThrow(Outcome outcome, UnaryOperator<String> field) {
    if (outcome instanceof Refusal refusal) {
      throw error(refusal, field);
    }
    return (StateChange) outcome;
  }

  /** The error for a refusal; {@code field} maps the engine's name of a field to the client's. */
  public static BaseServerResponseException error(Refusal refusal, UnaryOperator<String> field) {
    String steps =
        refusal.legalSteps().isEmpty()
            ? ""
            : " Legal steps: " + String.join(", ", refusal.legalSteps()) + ".";
    String message = refusal.message() + steps + " (rule " + refusal.rule() + ")";
    String named = refusal.field() == null ? null : field.apply(refusal.field());
    return switch (refusal.kind()) {
      case NOT_ALLOWED -> Outcomes.error(403, IssueType.FORBIDDEN, named, message);
      case UNKNOWN -> Outcomes.error(422, IssueType.NOTFOUND, named, message);
      case INVALID_FIELD -> Outcomes.error(422, IssueType.INVALID, named, message);
      case AGAINST_RULE -> Outcomes.error(422, IssueType.BUSINESSRULE, named, message);
      case ILLEGAL_STEP -> Outcomes.error(409, IssueType.CONFLICT, named, message);
    };
  }
}
