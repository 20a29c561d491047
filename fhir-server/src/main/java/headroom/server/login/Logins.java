package headroom.server.login;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The stored logins. Every call reads the database; {@link Callers} is the quick way. */
@Component
public final class Logins {
  /**
   * One that names no plan is in those of its facilities or, if it serves the whole state, in all.
   */
  private static final String SELECT =
      """
      select *, case
        when plans <> '{}' then plans
        when facilities <> '{}' then array(select distinct plan from facility f where f.id = any (facilities) and plan is not null)
        when roles && '{admin,health-department,exchange}' then array(select plan from plan_state)
        else plans end as in_plans
      from access_login
      """;

  private final JdbcClient jdbc;

  Logins(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** The login, unless it is unknown or revoked. */
  public Optional<Login> find(String id) {
    return id.indexOf('\0') >= 0
        ? Optional.empty()
        : jdbc.sql(SELECT + "where id = ? and not revoked")
            .param(id)
            .query(Logins::read)
            .optional();
  }

  /** The login, even if it is revoked. */
  public Optional<Login> findEvenRevoked(String id) {
    return jdbc.sql(SELECT + "where id = ?").param(id).query(Logins::read).optional();
  }

  /** The login that the outside issuer knows by this subject. */
  public Optional<Login> findOutside(String subject) {
    return jdbc.sql(SELECT + "where proof = 'outside' and credential = ? and not revoked")
        .param(subject)
        .query(Logins::read)
        .optional();
  }

  /** Every login, the revoked ones too. */
  public List<Login> all() {
    return jdbc.sql(SELECT + "order by id").query(Logins::read).list();
  }

  /** Stores a login, unless its id is taken. The id of a revoked one is free if {@code revive}. */
  boolean add(String id, Login.Kind kind, Grant grant, Credential credential, boolean revive) {
    return jdbc.sql(
                """
                insert into access_login as old (id, kind, roles, facilities, plans, scopes, proof, credential)
                values (?, ?, ?, ?, ?, ?, ?, ?)
                on conflict (id) do update set
                  kind = excluded.kind, roles = excluded.roles, facilities = excluded.facilities,
                  plans = excluded.plans, scopes = excluded.scopes, proof = excluded.proof,
                  credential = excluded.credential, generation = old.generation + 1,
                  revoked = false, changed_at = now()
                where old.revoked and ?""")
            .params(
                id,
                kind.code(),
                array(grant.roles()),
                array(grant.facilities()),
                array(grant.plans()),
                array(grant.scopes()),
                credential.proof().code(),
                credential.value(),
                revive)
            .update()
        == 1;
  }

  void replaceCredential(String id, Credential credential) {
    jdbc.sql(
            "update access_login set proof = ?, credential = ?, generation = generation + 1, changed_at = now() where id = ?")
        .params(credential.proof().code(), credential.value(), id)
        .update();
  }

  void revoke(String id) {
    jdbc.sql(
            "update access_login set revoked = true, generation = generation + 1, changed_at = now() where id = ?")
        .param(id)
        .update();
  }

  /** A number that grows whenever a login changes or a plan is loaded. */
  long revision() {
    return jdbc.sql(
            "select coalesce(sum(generation), 0) + (select count(*) from plan_version) from access_login")
        .query(Long.class)
        .single();
  }

  private static String[] array(Set<String> values) {
    return values.toArray(String[]::new);
  }

  private static Login read(ResultSet row, int number) throws SQLException {
    return new Login(
        row.getString("id"),
        Login.Kind.valueOf(constant(row, "kind")),
        new Grant(
            set(row, "roles"), set(row, "facilities"), set(row, "in_plans"), set(row, "scopes")),
        new Credential(
            Credential.Proof.valueOf(constant(row, "proof")), row.getString("credential")),
        row.getInt("generation"),
        row.getBoolean("revoked"),
        row.getObject("changed_at", OffsetDateTime.class).toInstant());
  }

  private static String constant(ResultSet row, String column) throws SQLException {
    return row.getString(column).toUpperCase(Locale.ROOT).replace('-', '_');
  }

  private static Set<String> set(ResultSet row, String column) throws SQLException {
    return Set.of((String[]) row.getArray(column).getArray());
  }
}
