package headroom.subscriptions.delivery;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Resource;

/** Says what each login may read at present. */
@FunctionalInterface
public interface ReadRights {
  /** A test of what the login may read; empty once the login is revoked. */
  Optional<Predicate<Resource>> of(String login);

  /** A view for one thread and one moment, which looks each login up only once. */
  default ReadRights snapshot() {
    Map<String, Optional<Predicate<Resource>>> known = new HashMap<>();
    return login -> known.computeIfAbsent(login, this::of);
  }
}
