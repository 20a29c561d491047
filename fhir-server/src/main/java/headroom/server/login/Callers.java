package headroom.server.login;

import headroom.server.access.Caller;
import headroom.server.support.PlanLoaded;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;

/** The logins as they stand, from memory. A change made on any node is seen within a second. */
@Component
public final class Callers {
  /** How long a revoked login may go on working. One small query in this time is the whole cost. */
  private static final Duration FRESHNESS = Duration.ofSeconds(1);

  private record Known(long revision, long checkedAt, Map<String, Login> logins) {}

  private final Logins logins;
  private volatile @Nullable Known known;

  Callers(Logins logins) {
    this.logins = logins;
  }

  /** The login's caller with all its scopes, unless it is unknown or revoked. */
  public Optional<Caller> current(String id) {
    return find(id, 0).map(Login::caller);
  }

  /** The login, unless it has been changed or revoked since this generation. */
  public Optional<Login> unchanged(String id, int generation) {
    return find(id, generation).filter(login -> login.generation() == generation);
  }

  /** Makes this node see a change at once. */
  @TransactionalEventListener(classes = PlanLoaded.class, fallbackExecution = true)
  public void forget() {
    known = null;
  }

  private Optional<Login> find(String id, int leastGeneration) {
    Map<String, Login> remembered = remembered();
    Login login = remembered.get(id);
    if (login != null && login.generation() >= leastGeneration) {
      return Optional.of(login);
    }
    Optional<Login> stored = logins.find(id);
    stored.ifPresent(found -> remembered.put(id, found));
    return stored;
  }

  /** The revision is read before any login is, so a map never holds one older than its revision. */
  private Map<String, Login> remembered() {
    Known last = known;
    long now = System.nanoTime();
    if (last == null || now - last.checkedAt() > FRESHNESS.toNanos()) {
      long revision = logins.revision();
      last =
          new Known(
              revision,
              now,
              last != null && last.revision() == revision
                  ? last.logins()
                  : new ConcurrentHashMap<>());
      known = last;
    }
    return last.logins();
  }
}
