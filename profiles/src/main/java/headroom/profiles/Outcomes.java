package headroom.profiles;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.rest.server.exceptions.UnclassifiedServerFailureException;
import java.util.List;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.OperationOutcome.IssueSeverity;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;

/** Builds the OperationOutcomes that the server answers with. */
public final class Outcomes {
  private Outcomes() {}

  /** An error that is answered with the given HTTP status. */
  public static BaseServerResponseException error(int status, IssueType type, String message) {
    return error(status, type, null, message);
  }

  /** An error about one field or parameter, answered with the given HTTP status. */
  public static BaseServerResponseException error(
      int status, IssueType type, @Nullable String field, String message) {
    return new UnclassifiedServerFailureException(
        status, describe(field, message), of(type, field, message));
  }

  /** An outcome with one error. */
  public static OperationOutcome of(IssueType type, @Nullable String field, String message) {
    var outcome = new OperationOutcome();
    var issue =
        outcome
            .addIssue()
            .setSeverity(IssueSeverity.ERROR)
            .setCode(type)
            .setDiagnostics(describe(field, message));
    if (field != null) {
      issue.addExpression(field);
    }
    return outcome;
  }

  /** The outcome of a success: its warnings, or the summary when there are none. */
  public static OperationOutcome success(String summary, List<String> warnings) {
    var outcome = new OperationOutcome();
    for (String warning : warnings) {
      outcome
          .addIssue()
          .setSeverity(IssueSeverity.WARNING)
          .setCode(IssueType.INFORMATIONAL)
          .setDiagnostics(warning);
    }
    if (warnings.isEmpty()) {
      outcome
          .addIssue()
          .setSeverity(IssueSeverity.INFORMATION)
          .setCode(IssueType.INFORMATIONAL)
          .setDiagnostics(summary);
    }
    return outcome;
  }

  static String describe(@Nullable String field, String message) {
    return field == null ? message : field + ": " + message;
  }
}
