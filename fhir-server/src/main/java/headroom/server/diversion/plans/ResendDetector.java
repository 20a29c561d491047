package headroom.server.diversion.plans;

import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.support.Secrets;
import headroom.subscriptions.Store;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Knows a run, a request or a unit that was sent before, by its identifiers. Call it while holding
 * the plan's turn, so that two senders at once make one resource between them.
 */
@Component
public final class ResendDetector {
  /** Systems number a run two or three ways: by response, by incident and by care report. */
  private static final int MOST_IDENTIFIERS = 10;

  private final JdbcClient jdbc;
  private final Store store;
  private final Access access;

  ResendDetector(JdbcClient jdbc, Store store, Access access) {
    this.jdbc = jdbc;
    this.store = store;
    this.access = access;
  }

  /**
   * The resource that these identifiers were sent with before, if the caller is party to it.
   *
   * <p>One set of identifiers must contain the other, because two patients may share an incident
   * number. Another sender's number counts only with its system, because agencies count alike.
   */
  public <T extends Resource> Optional<T> earlier(
      Class<T> type, String plan, List<Identifier> identifiers, Caller caller) {
    List<T> found = all(type, plan, identifiers);
    boolean qualified = identifiers.stream().allMatch(Identifier::hasSystem);
    return found.stream()
        .filter(resource -> Audience.of(resource).contains(Audience.login(caller.id())))
        .findFirst()
        .or(
            () ->
                found.stream()
                    .filter(resource -> qualified && access.mayRead(caller, resource))
                    .findFirst());
  }

  /** Every resource that these identifiers were sent with, by anyone. */
  public <T extends Resource> List<T> all(
      Class<T> type, String plan, List<Identifier> identifiers) {
    String[] digests = digests(type, plan, identifiers);
    return jdbc
        .sql(
            """
            select distinct resource from sent_identifier
            where digest = any (:digests::text[]) and (digests @> :digests::text[] or digests <@ :digests::text[])
            order by resource""")
        .param("digests", digests)
        .query(String.class)
        .list()
        .stream()
        .flatMap(id -> store.read(type, id).stream())
        .toList();
  }

  public void remember(Resource stored, String plan, List<Identifier> identifiers) {
    jdbc.sql(
            "insert into sent_identifier select unnest(:digests::text[]), :id, :digests::text[] on conflict do nothing")
        .param("digests", digests(stored.getClass(), plan, identifiers))
        .param("id", stored.getIdPart())
        .update();
  }

  private static String[] digests(
      Class<? extends Resource> type, String plan, List<Identifier> identifiers) {
    if (identifiers.size() > MOST_IDENTIFIERS) {
      throw new InvalidResourceException(
          type.getSimpleName() + ".identifier", "give at most " + MOST_IDENTIFIERS);
    }
    return identifiers.stream()
        .filter(Identifier::hasValue)
        .map(
            each ->
                Secrets.hash(
                    String.join(
                        "\0",
                        plan,
                        type.getSimpleName(),
                        Objects.toString(each.getSystem(), ""),
                        each.getValue().strip())))
        .distinct()
        .toArray(String[]::new);
  }
}
