package headroom.server.login;

import headroom.server.access.Role;
import headroom.server.support.Launch;
import headroom.server.support.Secrets;
import java.util.Set;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Gives a new server its first login. There is no default secret. */
@Component
final class FirstAdmin {
  private final Launch launch;
  private final Logins logins;

  FirstAdmin(Launch launch, Logins logins) {
    this.launch = launch;
    this.logins = logins;
  }

  /** The secret goes to standard output, not to the log. A revoked admin is not brought back. */
  @EventListener(ApplicationStartedEvent.class)
  void create() {
    String id = Role.ADMIN.code();
    String secret = Secrets.random();
    var grant = new Grant(Set.of(id), Set.of(), Set.of(), Set.of());
    if (!launch.demo()
        && logins.add(id, Login.Kind.CLIENT, grant, Credential.ofSecret(secret), false)) {
      System.out.printf(
          "Created the client %s. Its secret is shown only this once; 'headroom client rotate %1$s' makes a new one.%nSecret: %s%n",
          id, secret);
    }
  }
}
