package headroom.profiles;

import ca.uhn.fhir.rest.server.exceptions.UnprocessableEntityException;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;

/** A failed check, answered with 422 and an OperationOutcome that names the field. */
public final class InvalidResourceException extends UnprocessableEntityException {
  private static final long serialVersionUID = 1L;

  private final String field;
  private final String problem;

  /**
   * Describes a failed check.
   *
   * @param field the FHIRPath of the element, or the name of the parameter
   * @param problem what is wrong and how to fix it
   */
  public InvalidResourceException(String field, String problem) {
    super(Outcomes.describe(field, problem), Outcomes.of(IssueType.INVALID, field, problem));
    this.field = field;
    this.problem = problem;
  }

  public String field() {
    return field;
  }

  public String problem() {
    return problem;
  }
}
