package headroom.server.login;

import headroom.server.access.Role;
import headroom.server.access.Scopes;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/** What a login may do: its roles, the facilities and plans that bind them, and its scopes. */
public record Grant(
    Set<String> roles, Set<String> facilities, Set<String> plans, Set<String> scopes) {
  /** No scopes stands for all of them. */
  public Grant {
    roles = sorted(roles);
    facilities = sorted(facilities);
    plans = sorted(plans);
    scopes = scopes.isEmpty() ? Set.of(Scopes.ALL) : sorted(scopes);
  }

  /** The roles that plans name, as opposed to those that the server knows. */
  Set<String> approverRoles() {
    Set<String> named = new TreeSet<>(roles);
    Arrays.stream(Role.values()).map(Role::code).forEach(named::remove);
    return named;
  }

  boolean has(Role role) {
    return roles.contains(role.code());
  }

  private static Set<String> sorted(Set<String> values) {
    return Collections.unmodifiableSet(new TreeSet<>(values));
  }
}
