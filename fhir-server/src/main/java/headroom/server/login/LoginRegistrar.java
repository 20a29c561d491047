package headroom.server.login;

import headroom.profiles.InvalidResourceException;
import headroom.rules.language.Plans;
import headroom.rules.plan.Roles;
import headroom.server.access.Role;
import headroom.server.access.Scopes;
import headroom.server.support.Secrets;
import headroom.subscriptions.FacilityDirectory;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Adds, rotates and revokes logins, for the commands and the operations alike. */
@Component
public final class LoginRegistrar {
  /**
   * Wide enough for an e-mail address; free of what Basic authentication or a search would split.
   */
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._@-]{0,127}");

  private final JdbcClient jdbc;
  private final Logins logins;

  public LoginRegistrar(JdbcClient jdbc) {
    this.jdbc = jdbc;
    this.logins = new Logins(jdbc);
  }

  /**
   * Adds a login, or brings a revoked one back with a new grant.
   *
   * @param given its credential, or null to make a secret or a password
   * @return the secret or password that was made; it cannot be shown again
   */
  public Optional<String> add(String id, Login.Kind kind, Grant grant, @Nullable Credential given) {
    if (!ID.matcher(id).matches()) {
      throw new InvalidResourceException(
          "id", "use up to 128 letters, digits and . _ @ -, starting with a letter or a digit");
    }
    check(grant);
    return withCredential(
        id,
        kind,
        given,
        credential -> {
          if (!logins.add(id, kind, grant, credential, true)) {
            throw new InvalidResourceException(
                "id", id + " exists already; rotate it, or revoke it and add it again");
          }
        });
  }

  /**
   * Replaces a login's credential, which also ends its tokens and sessions. As for {@link #add}.
   */
  public Optional<String> rotate(String id, @Nullable Credential given) {
    Login login = existing(id);
    if (login.credential().proof() == Credential.Proof.LINK) {
      throw new InvalidResourceException(
          "id", id + " is a wall screen; revoke it, and make a new link");
    }
    if (given == null && login.credential().proof() != Credential.Proof.SECRET) {
      throw new InvalidResourceException(
          "id", id + " has no secret; give its new keys or its new subject");
    }
    return withCredential(
        id, login.kind(), given, credential -> logins.replaceCredential(id, credential));
  }

  public void revoke(String id) {
    logins.revoke(existing(id).id());
  }

  public Login existing(String id) {
    return logins
        .find(id)
        .orElseThrow(
            () -> new InvalidResourceException("id", id + " is not a login, or has been revoked"));
  }

  public List<Login> all() {
    return logins.all();
  }

  private Optional<String> withCredential(
      String id, Login.Kind kind, @Nullable Credential given, Consumer<Credential> store) {
    boolean person = kind == Login.Kind.USER;
    if (given == null) {
      String secret = person ? Passwords.random() : Secrets.random();
      store.accept(person ? Passwords.credential(secret) : Credential.ofSecret(secret));
      return Optional.of(secret);
    }
    if (given.proof() == Credential.Proof.OUTSIDE) {
      logins
          .findOutside(given.value())
          .filter(other -> !other.id().equals(id))
          .ifPresent(
              other -> {
                throw new InvalidResourceException(
                    "subject", other.id() + " has this subject already");
              });
    } else if (person != (given.proof() == Credential.Proof.SECRET)) {
      throw new InvalidResourceException(
          "id",
          person
              ? "a user signs in with a password or at the outside issuer, not with keys"
              : "a client's secret is made by the server");
    }
    store.accept(given);
    return Optional.empty();
  }

  /** A misspelt name would make a login that silently lacks a right. */
  private void check(Grant grant) {
    List<String> plans =
        jdbc.sql("select plan from plan_state order by 1").query(String.class).list();
    for (String plan : grant.plans()) {
      require(
          plans.contains(plan),
          "plan",
          plan
              + " is not loaded; "
              + (plans.isEmpty()
                  ? "start the server with it first"
                  : "use " + String.join(", ", plans)));
    }
    for (String facility : grant.facilities()) {
      require(
          new FacilityDirectory(jdbc).find(facility).isPresent(),
          "facility",
          facility + " is not registered; give the id of its Location");
    }
    for (String scope : grant.scopes()) {
      require(
          Scopes.isValid(scope),
          "scope",
          scope + " is not a system scope; write it like system/Observation.cruds");
    }
    Set<String> roles = new LinkedHashSet<>(Roles.BUILT_IN);
    grant.plans().forEach(plan -> roles.addAll(approverRoles(plan)));
    require(
        !grant.roles().isEmpty() && roles.containsAll(grant.roles()),
        "role",
        "use " + String.join(", ", roles) + ", or name the plan that has the role");
    require(
        !grant.has(Role.HOSPITAL) || !grant.facilities().isEmpty(),
        "facility",
        "name the facility that the hospital role acts for");
    require(
        Stream.of(Role.EMS, Role.DISPATCHER, Role.COORDINATOR).noneMatch(grant::has)
            || !grant.plans().isEmpty(),
        "plan",
        "name the plan in which the role holds");
  }

  private Set<String> approverRoles(String plan) {
    String source =
        jdbc.sql(
                "select source from plan_version join plan_state using (plan, version) where plan = ?")
            .param(plan)
            .query(String.class)
            .single();
    return Plans.parse(plan, source).roles().keySet();
  }

  private static void require(boolean holds, String field, String problem) {
    if (!holds) {
      throw new InvalidResourceException(field, problem);
    }
  }
}
