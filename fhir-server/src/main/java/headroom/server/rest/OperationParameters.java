package headroom.server.rest;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.annotation.ResourceParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import headroom.profiles.Outcomes;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.springframework.stereotype.Component;

/**
 * Refuses a parameter that an operation does not take, or takes once and is given twice. HAPI would
 * pass over it, and a misspelt filter would then give a wrong answer instead of an error.
 */
@Component
@Interceptor
public final class OperationParameters {
  @Hook(Pointcut.SERVER_INCOMING_REQUEST_PRE_HANDLED)
  public void check(RequestDetails request) {
    String name = request.getOperation();
    if (name == null || !name.startsWith("$")) {
      return;
    }
    Method method =
        ((RestfulServer) request.getServer())
            .determineResourceMethod(request, request.getRequestPath())
            .getMethod();
    Operation operation = method.getAnnotation(Operation.class);
    // An operation that takes the body as it comes reads its own parameters.
    if (operation == null
        || operation.manualRequest()
        || Arrays.stream(method.getParameters())
            .anyMatch(one -> one.isAnnotationPresent(ResourceParam.class))) {
      return;
    }
    Map<String, Boolean> once = new TreeMap<>();
    for (var parameter : method.getParameters()) {
      OperationParam declared = parameter.getAnnotation(OperationParam.class);
      if (declared != null) {
        once.put(declared.name(), declared.max() == 1);
      }
    }
    given(request)
        .forEach(
            (parameter, count) -> {
              Boolean single = once.get(parameter);
              if (single == null && !parameter.startsWith("_")) {
                throw Outcomes.error(
                    400,
                    IssueType.NOTSUPPORTED,
                    parameter,
                    name
                        + " has no such parameter; it takes "
                        + (once.isEmpty() ? "none" : String.join(", ", once.keySet())));
              }
              if (Boolean.TRUE.equals(single) && count > 1) {
                throw Outcomes.error(400, IssueType.INVALID, parameter, "give this parameter once");
              }
            });
  }

  private static Map<String, Integer> given(RequestDetails request) {
    Map<String, Integer> counts = new TreeMap<>();
    request
        .getParameters()
        .forEach(
            (name, values) -> counts.merge(name.split("[:.]", 2)[0], values.length, Integer::sum));
    if (request.getResource() instanceof Parameters body) {
      body.getParameter()
          .forEach(
              parameter ->
                  counts.merge(
                      Objects.toString(parameter.getName(), "(unnamed)"), 1, Integer::sum));
    }
    return counts;
  }
}
