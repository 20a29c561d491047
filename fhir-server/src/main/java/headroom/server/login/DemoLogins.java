package headroom.server.login;

import com.fasterxml.jackson.databind.ObjectMapper;
import headroom.server.access.Role;
import headroom.server.support.Failure;
import headroom.server.support.Launch;
import headroom.server.support.PlanLoaded;
import headroom.server.support.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.HmacAlgorithms;
import org.apache.commons.codec.digest.HmacUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.transaction.event.TransactionalEventListener;

/**
 * The demo's sample logins, and the file of their secrets. Each secret derives from one random key
 * in the database, so every node and every restart writes the same file.
 */
@Component
public final class DemoLogins {
  private final Logins logins;
  private final Path file;
  private final @Nullable String key;

  DemoLogins(Launch launch, Logins logins, SharedKeys keys) {
    this.logins = logins;
    this.file = launch.dataDir().resolve("credentials.json");
    this.key = launch.demo() ? keys.get("demo", Secrets.random()) : null;
  }

  /** The sample logins that have been neither rotated nor revoked; none outside a demo. */
  public List<Login> all() {
    return key == null
        ? List.of()
        : logins.all().stream()
            .filter(
                login ->
                    !login.revoked()
                        && login.credential().equals(Credential.ofSecret(secret(login.id()))))
            .toList();
  }

  @EventListener(ApplicationStartedEvent.class)
  void addStatewide() {
    for (Role role : List.of(Role.ADMIN, Role.HEALTH_DEPARTMENT, Role.EXCHANGE)) {
      add(role.code(), Set.of(), Set.of(), role.code());
    }
    writeSecrets();
  }

  @EventListener
  void addForPlan(PlanLoaded loaded) {
    String plan = loaded.plan().id();
    Set<String> plans = Set.of(plan);
    add("dispatch-" + plan, Set.of(), plans, Role.DISPATCHER.code(), Role.COORDINATOR.code());
    Stream.of(Role.EMS, Role.DISPATCHER, Role.COORDINATOR)
        .forEach(role -> add(role.code() + "-" + plan, Set.of(), plans, role.code()));
    loaded.plan().roles().keySet().forEach(role -> add(role + "-" + plan, Set.of(), plans, role));
    loaded
        .plan()
        .facilities()
        .keySet()
        .forEach(id -> add("ehr-" + id, Set.of(id), plans, Role.HOSPITAL.code()));
  }

  /** Written beside its place and then moved, so that no reader sees half of it. */
  @TransactionalEventListener(classes = PlanLoaded.class, fallbackExecution = true)
  synchronized void writeSecrets() {
    if (key == null) {
      return;
    }
    Map<String, String> secrets = new TreeMap<>();
    all().forEach(login -> secrets.put(login.id(), secret(login.id())));
    try {
      // A temporary file can be read by its owner alone.
      Path draft = Files.createTempFile(file.toAbsolutePath().getParent(), "credentials", ".tmp");
      Files.writeString(
          draft,
          new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(secrets) + "\n");
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new Failure("Cannot write " + file + "; check that its folder is writable.", e);
    }
  }

  private void add(String id, Set<String> facilities, Set<String> plans, String... roles) {
    if (key != null) {
      logins.add(
          id,
          Login.Kind.CLIENT,
          new Grant(Set.of(roles), facilities, plans, Set.of()),
          Credential.ofSecret(secret(id)),
          false);
    }
  }

  private String secret(String id) {
    return new HmacUtils(HmacAlgorithms.HMAC_SHA_256, key).hmacHex(id);
  }
}
