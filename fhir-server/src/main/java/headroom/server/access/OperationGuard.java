package headroom.server.access;

import ca.uhn.fhir.rest.api.server.RequestDetails;
import java.lang.reflect.Method;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Applies each operation's {@link Allowed} before its parameters are read. */
@Component
public final class OperationGuard {
  private final RequestAudit audit;

  OperationGuard(RequestAudit audit) {
    this.audit = audit;
  }

  /** Called once the method that would answer the request is known. */
  public void check(RequestDetails request, Method method) {
    String operation = request.getOperation();
    if (operation != null && operation.startsWith("$")) {

      Allowed allowed = require(Caller.of(request), operation, method.getAnnotation(Allowed.class));
      audit.expect(request, List.of(allowed.audit()));
    }
  }

  static Allowed require(Caller caller, String operation, @Nullable Allowed allowed) {
    if (allowed == null) {
      throw Access.refusal(operation + " is open to nobody.");
    }
    List<Role> roles = List.of(allowed.roles());
    if (!roles.isEmpty() && !caller.has(Role.ADMIN) && roles.stream().noneMatch(caller::has)) {
      throw Access.refusal(
          operation
              + " needs the role "
              + roles.stream().map(Role::code).collect(Collectors.joining(" or "))
              + ".");
    }
    String scope = allowed.scope();
    int dot = scope.indexOf('.');
    scope
        .chars()
        .skip(dot + 1L)
        .forEach(letter -> Access.requireScope(caller, scope.substring(0, dot), (char) letter));
    return allowed;
  }
}
