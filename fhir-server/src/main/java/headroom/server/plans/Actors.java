package headroom.server.plans;

import headroom.profiles.Outcomes;
import headroom.rules.engine.Actor;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import java.util.Set;
import org.hl7.fhir.r4.model.OperationOutcome;

/** Says who a caller is to a plan's engine. */
public final class Actors {
  private Actors() {}

  /** Roles count only in the plans that they are held in; a hospital is bound by its facilities. */
  public static Actor of(Caller caller, String plan) {
    Set<String> roles =
        caller.inPlan(plan)
            ? caller.roles()
            : caller.has(Role.HOSPITAL) ? Set.of(Role.HOSPITAL.code()) : Set.of();
    if (roles.isEmpty()) {
      throw Outcomes.error(
          403,
          OperationOutcome.IssueType.FORBIDDEN,
          "This login holds no role in the plan " + plan + ".");
    }
    return new Actor(caller.id(), roles, caller.facilities());
  }
}
