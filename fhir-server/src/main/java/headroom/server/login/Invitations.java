package headroom.server.login;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.server.support.Secrets;
import headroom.subscriptions.Transactions;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** One-time links with which people set their own passwords, so that no admin ever knows one. */
@Component
public final class Invitations {
  /** Long enough to reach a nurse manager who is off for a few days. */
  private static final Duration LIFETIME = Duration.ofDays(7);

  private static final String HOLDS =
      "token_hash = ? and expires_at > now() and (login, generation) in (select id, generation from access_login)";

  /** An invitation as it is made. Its token cannot be shown again. */
  public record Invitation(String login, String token, Instant expires) {}

  private final JdbcClient jdbc;
  private final LoginRegistrar registrar;
  private final Transactions transactions;

  Invitations(JdbcClient jdbc, LoginRegistrar registrar, Transactions transactions) {
    this.jdbc = jdbc;
    this.registrar = registrar;
    this.transactions = transactions;
  }

  /** Adds a user who cannot sign in until the invitation is accepted. */
  public Invitation invite(String id, Grant grant) {
    registrar.add(id, Login.Kind.USER, grant, Credential.awaited());
    return issue(id);
  }

  /** Ends a user's password, sessions and earlier invitation, and invites them again. */
  public Invitation reset(String id) {
    Login login = registrar.existing(id);
    if (login.kind() != Login.Kind.USER || login.credential().proof() != Credential.Proof.SECRET) {
      throw new InvalidResourceException("id", id + " does not sign in with a password");
    }
    registrar.rotate(id, Credential.awaited());
    return issue(id);
  }

  /** The login that a token invites. */
  public Login invited(String token) {
    return registrar.existing(
        jdbc.sql("select login from access_invitation where " + HOLDS)
            .param(Secrets.hash(token))
            .query(String.class)
            .optional()
            .orElseThrow(Invitations::spent));
  }

  /**
   * Sets the password. A refused one leaves the invitation as it was; of two takers, one succeeds.
   */
  public Login accept(String token, String password) {
    String id = invited(token).id();
    Credential chosen = Credential.ofPassword(id, password);
    return transactions.run(
        () -> {
          if (jdbc.sql("delete from access_invitation where " + HOLDS)
                  .param(Secrets.hash(token))
                  .update()
              == 0) {
            throw spent();
          }
          registrar.rotate(id, chosen);
          return registrar.existing(id);
        });
  }

  private Invitation issue(String id) {
    String token = Secrets.random();
    OffsetDateTime expires =
        jdbc.sql(
                """
    insert into access_invitation (login, token_hash, generation, expires_at)
    select id, ?, generation, now() + make_interval(secs => ?) from access_login where id = ?
    on conflict (login) do update set (token_hash, generation, expires_at) =
      (excluded.token_hash, excluded.generation, excluded.expires_at)
    returning expires_at""")
            .params(Secrets.hash(token), LIFETIME.toSeconds(), id)
            .query(OffsetDateTime.class)
            .single();
    return new Invitation(id, token, expires.toInstant());
  }

  private static RuntimeException spent() {
    return Outcomes.error(
        410,
        IssueType.EXPIRED,
        "This link has been used, replaced or revoked, or has expired. Ask an admin for a new one.");
  }
}
