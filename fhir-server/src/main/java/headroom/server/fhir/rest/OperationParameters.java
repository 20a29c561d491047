package headroom.server.fhir.rest;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import headroom.profiles.Outcomes;
import headroom.server.fhir.read.SearchQuery;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Parameters.ParametersParameterComponent;
import org.springframework.stereotype.Component;

/**
 * Refuses a parameter that an operation does not take, or takes once and is given twice. HAPI would
 * pass over it, and a misspelt filter would then give a wrong answer instead of an error.
 */
@Component
@Interceptor
public final class OperationParameters {
  private static final Set<String> OF_ANY_REPLY = Set.of("_format", "_pretty");

  /** These are heeded only where HAPI writes the reply. */
  private static final Set<String> OF_A_RESOURCE = Set.of("_summary", "_elements");

  @Hook(Pointcut.SERVER_INCOMING_REQUEST_PRE_HANDLED)
  public void check(RequestDetails request) {
    String name = request.getOperation();
    if (name == null || !name.startsWith("$") || isLenientExport(request)) {
      return;
    }
    Method method =
        ((RestfulServer) request.getServer())
            .determineResourceMethod(request, request.getRequestPath())
            .getMethod();
    Operation operation = method.getAnnotation(Operation.class);
    if (operation == null) {
      return;
    }
    Map<String, Boolean> mayRepeat = new TreeMap<>();
    for (var parameter : method.getParameters()) {
      OperationParam declared = parameter.getAnnotation(OperationParam.class);
      if (declared != null) {
        mayRepeat.put(declared.name(), parameter.getType() == List.class);
      }
    }
    refuseNul(request);
    given(request, operation)
        .forEach(
            (parameter, count) -> {
              if (!mayRepeat.containsKey(parameter) && !isGeneral(parameter, operation)) {
                throw Outcomes.error(
                    400,
                    IssueType.NOTSUPPORTED,
                    parameter,
                    name
                        + " has no such parameter; it takes "
                        + (mayRepeat.isEmpty() ? "none" : String.join(", ", mayRepeat.keySet())));
              }
              if (count > 1 && !mayRepeat.getOrDefault(parameter, true)) {
                throw Outcomes.error(400, IssueType.INVALID, parameter, "give this parameter once");
              }
            });
  }

  private static void refuseNul(RequestDetails request) {

    request
        .getParameters()
        .forEach((name, values) -> SearchQuery.refuseNul(name, String.join(",", values)));
    if (request.getResource() instanceof Parameters body) {
      body.getParameter().stream()
          .filter(ParametersParameterComponent::hasValue)
          .forEach(
              one ->
                  SearchQuery.refuseNul(
                      String.valueOf(one.getName()),
                      String.valueOf(one.getValue().primitiveValue())));
    }
  }

  /** Bulk Data lets a client ask for this, and an export that is too wide misleads nobody. */
  private static boolean isLenientExport(RequestDetails request) {
    return request.getOperation().equals("$export") && Preferences.isLenient(request);
  }

  private static boolean isGeneral(String parameter, Operation operation) {
    return OF_ANY_REPLY.contains(parameter)
        || (OF_A_RESOURCE.contains(parameter) && !operation.manualResponse());
  }

  /** An operation that takes the body as it comes checks that itself. */
  private static Map<String, Integer> given(RequestDetails request, Operation operation) {
    Map<String, Integer> counts = new TreeMap<>();
    request.getParameters().forEach((name, values) -> counts.put(name, values.length));
    if (!operation.manualRequest() && request.getResource() instanceof Parameters body) {
      body.getParameter()
          .forEach(
              parameter ->
                  counts.merge(
                      Objects.toString(parameter.getName(), "(unnamed)"), 1, Integer::sum));
    }
    return counts;
  }
}
