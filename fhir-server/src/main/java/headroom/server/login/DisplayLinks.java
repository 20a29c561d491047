package headroom.server.login;

import headroom.profiles.Outcomes;
import headroom.server.access.Role;
import headroom.server.support.Secrets;
import java.util.Set;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Links that keep a wall screen signed in, to read only, until its login is revoked. */
@Component
public final class DisplayLinks {
  private final JdbcClient jdbc;
  private final LoginRegistrar registrar;

  DisplayLinks(JdbcClient jdbc, LoginRegistrar registrar) {
    this.jdbc = jdbc;
    this.registrar = registrar;
  }

  /** Adds a screen's login, and gives its token. The exchange role sees nothing about a patient. */
  public String add(String id, String plan) {
    String token = Secrets.random();
    registrar.add(
        id,
        Login.Kind.CLIENT,
        new Grant(Set.of(Role.EXCHANGE.code()), Set.of(), Set.of(plan), Set.of("system/*.rs")),
        new Credential(Credential.Proof.LINK, Secrets.hash(token)));
    return token;
  }

  public Login screen(String token) {
    return jdbc.sql(
            "select id from access_login where proof = 'link' and credential = ? and not revoked")
        .param(Secrets.hash(token))
        .query(String.class)
        .optional()
        .map(registrar::existing)
        .orElseThrow(
            () ->
                Outcomes.error(
                    410,
                    IssueType.EXPIRED,
                    "This screen's link has been revoked. Ask an admin for a new one."));
  }
}
