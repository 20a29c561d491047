package headroom.profiles;

import headroom.terminology.Canonical;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Resource;

/**
 * The security labels that say who is party to a resource. Only the server sets them. They are
 * indexed, so a search can be narrowed before it is counted or paged.
 */
public final class Audience {
  public static final String SYSTEM = Canonical.codeSystem("audience");

  /** Every login. */
  public static final String EVERYONE = "everyone";

  private Audience() {}

  /** One client or user. */
  public static String login(String id) {
    return "login:" + id;
  }

  /** The logins that act for a facility. */
  public static String facility(String id) {
    return "facility:" + id;
  }

  /** The logins that hold a role in a plan. */
  public static String role(String role, String plan) {
    return "role:" + role + ":" + plan;
  }

  public static Set<String> of(Resource resource) {
    return resource.getMeta().getSecurity().stream()
        .filter(label -> SYSTEM.equals(label.getSystem()) && label.hasCode())
        .map(Coding::getCode)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Replaces the resource's audience. */
  public static void set(Resource resource, Collection<String> labels) {
    resource.getMeta().getSecurity().removeIf(label -> SYSTEM.equals(label.getSystem()));
    new TreeSet<>(labels).forEach(label -> resource.getMeta().addSecurity(SYSTEM, label, null));
  }
}
