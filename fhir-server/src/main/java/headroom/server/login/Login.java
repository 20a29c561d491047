package headroom.server.login;

import headroom.server.access.Caller;
import headroom.server.access.Role;
import java.time.Instant;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * A client or a person, as stored.
 *
 * @param generation raised by every change; tokens and sessions hold for one generation
 */
public record Login(
    String id,
    Kind kind,
    Grant grant,
    Credential credential,
    int generation,
    boolean revoked,
    Instant changed) {
  /** Clients get tokens; users sign in to the board. */
  public enum Kind {
    CLIENT,
    USER;

    public String code() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The caller of a request that was granted these scopes. */
  public Caller caller(Set<String> scopes) {
    Set<String> roles = new TreeSet<>(grant.roles());
    if (!grant.approverRoles().isEmpty()) {
      roles.add(Role.APPROVER.code());
    }
    return new Caller(id, roles, grant.facilities(), grant.plans(), scopes);
  }

  public Caller caller() {
    return caller(grant.scopes());
  }

  /** Whether it is a wall screen, which only reads and is never signed out by time. */
  public boolean isScreen() {
    return credential.proof() == Credential.Proof.LINK;
  }
}
