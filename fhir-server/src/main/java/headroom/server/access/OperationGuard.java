package headroom.server.access;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Applies each operation's {@link Allowed} before its parameters are read. */
@Component
@Interceptor
public final class OperationGuard {
  private final RequestAudit audit;

  OperationGuard(RequestAudit audit) {
    this.audit = audit;
  }

  @Hook(Pointcut.SERVER_INCOMING_REQUEST_POST_PROCESSED)
  public void check(RequestDetails request) {
    String operation = request.getOperation();
    if (operation != null && operation.startsWith("$")) {
      var binding =
          ((RestfulServer) request.getServer())
              .determineResourceMethod(request, request.getRequestPath());
      Allowed allowed =
          require(Caller.of(request), operation, binding.getMethod().getAnnotation(Allowed.class));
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
