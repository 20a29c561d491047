package headroom.rules.engine.core.command;

import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/**
 * Who gives a command.
 *
 * @param roles codes from {@link Roles} and from {@link Plan#roles()}
 * @param facilities those it acts for. A hospital acts for these alone. Any other role acts for the
 *     whole plan, except that an approver who has facilities approves ratios and statuses only for
 *     them.
 */
public record Actor(String id, Set<String> roles, Set<String> facilities) {
  public Actor {
    roles = Collections.unmodifiableSet(new TreeSet<>(roles));
    facilities = Collections.unmodifiableSet(new TreeSet<>(facilities));
  }

  /** An actor with one role, for the whole plan. */
  public static Actor of(String role) {
    return new Actor(role, Set.of(role), Set.of());
  }

  /** The staff of one facility. */
  public static Actor hospital(String facility) {
    return new Actor(facility, Set.of(Roles.HOSPITAL), Set.of(facility));
  }
}
