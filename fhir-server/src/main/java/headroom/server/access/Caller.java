package headroom.server.access;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.Outcomes;
import java.util.Set;
import org.hl7.fhir.r4.model.OperationOutcome;

/**
 * The login behind a request.
 *
 * @param roles role codes: those of {@link Role}, and approver roles that plans name
 * @param facilities the facilities it acts for
 * @param plans the plans in which its roles hold
 * @param scopes its SMART scopes
 */
public record Caller(
    String id, Set<String> roles, Set<String> facilities, Set<String> plans, Set<String> scopes) {
  /** The servlet request attribute that holds the caller. */
  public static final String ATTRIBUTE = Caller.class.getName();

  /**
   * The servlet request attribute for a response that stays open: a {@code BooleanSupplier} that
   * says, on any thread, whether the request's token or session still holds.
   */
  public static final String STILL_VALID = ATTRIBUTE + ".stillValid";

  public static Caller of(RequestDetails request) {
    if (((ServletRequestDetails) request).getServletRequest().getAttribute(ATTRIBUTE)
        instanceof Caller caller) {
      return caller;
    }
    throw Outcomes.error(401, OperationOutcome.IssueType.LOGIN, "Send a bearer token.");
  }

  public boolean has(Role role) {
    return roles.contains(role.code());
  }

  public boolean actsFor(String facility) {
    return has(Role.ADMIN) || facilities.contains(facility);
  }

  public boolean inPlan(String plan) {
    return has(Role.ADMIN) || plans.contains(plan);
  }
}
