package headroom.server.diversion.plans;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.rules.engine.core.command.Actor;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import java.util.Set;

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
      throw outsider(plan);
    }
    return new Actor(caller.id(), roles, caller.facilities());
  }

  /** The refusal of a login that has no part in the plan. */
  public static BaseServerResponseException outsider(String plan) {
    return Access.refusal("This login holds no role in the plan " + plan + ".");
  }
}
