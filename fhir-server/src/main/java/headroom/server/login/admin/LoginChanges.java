package headroom.server.login.admin;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.server.access.Caller;
import headroom.server.access.audit.AuditAct;
import headroom.server.access.audit.AuditTrail;
import headroom.server.login.Callers;
import headroom.server.login.Grant;
import headroom.server.login.Logins;
import headroom.subscriptions.Transactions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes an admin's changes to logins, each with its audit event, and all or none of them. */
@Component
final class LoginChanges {
  /** Whoever can make a login can give it any scope. */
  static final String EVERY_SCOPE = "*.cruds";

  private final Logins logins;
  private final Callers callers;
  private final AuditTrail trail;
  private final Transactions transactions;

  LoginChanges(Logins logins, Callers callers, AuditTrail trail, Transactions transactions) {
    this.logins = logins;
    this.callers = callers;
    this.trail = trail;
    this.transactions = transactions;
  }

  /** Does the work for each login, and gives the results in order. */
  <T> List<T> make(
      String verb, Collection<String> ids, RequestDetails request, Function<String, T> work) {
    List<T> results =
        transactions.run(
            () -> {
              List<T> made = new ArrayList<>();
              for (String id : ids) {
                made.add(work.apply(id));
                var entity = AuditTrail.entity("Login " + id);
                logins
                    .findEvenRevoked(id)
                    .ifPresent(
                        stored ->
                            named(stored.grant())
                                .forEach(
                                    (name, values) ->
                                        AuditTrail.detail(entity, name, String.join(" ", values))));
                trail.record(
                    AuditAct.ADMINISTERED,
                    Caller.of(request).id(),
                    AuditEvent.AuditEventAction.E,
                    verb + " the login " + id,
                    List.of(entity));
              }
              return made;
            });
    callers.forget();
    return results;
  }

  static Map<String, Set<String>> named(Grant grant) {
    return new TreeMap<>(
        Map.of(
            "role",
            grant.roles(),
            "facility",
            grant.facilities(),
            "plan",
            grant.plans(),
            "scope",
            grant.scopes()));
  }

  static Set<String> texts(@Nullable List<StringType> values) {
    return values == null
        ? Set.of()
        : values.stream()
            .map(StringType::getValue)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
