package headroom.server.fhir.rest;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.RestfulServer;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.rest.server.exceptions.InvalidRequestException;
import ca.uhn.fhir.rest.server.exceptions.MethodNotAllowedException;
import ca.uhn.fhir.rest.server.method.BaseMethodBinding;
import ca.uhn.fhir.rest.server.method.CreateMethodBinding;
import ca.uhn.fhir.rest.server.method.HistoryMethodBinding;
import ca.uhn.fhir.rest.server.method.OperationMethodBinding;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.profiles.Outcomes;
import headroom.server.access.OperationGuard;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.lang3.RandomStringUtils;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;

/** HAPI's router, held to HTTP's rules for methods and headers. */
final class RoutingServer extends RestfulServer {
  private static final long serialVersionUID = 1L;
  private static final List<RequestTypeEnum> METHODS =
      List.of(
          RequestTypeEnum.GET,
          RequestTypeEnum.POST,
          RequestTypeEnum.PUT,
          RequestTypeEnum.PATCH,
          RequestTypeEnum.DELETE);

  private final transient OperationGuard guard;

  RoutingServer(FhirContext fhir, OperationGuard guard) {
    super(fhir);
    this.guard = guard;
  }

  /** HEAD is GET everywhere; the web server leaves out the body. */
  @Override
  protected void handleRequest(
      RequestTypeEnum method, HttpServletRequest request, HttpServletResponse response)
      throws ServletException, IOException {
    super.handleRequest(
        method == RequestTypeEnum.HEAD ? RequestTypeEnum.GET : method, request, response);
  }

  @Override
  public BaseMethodBinding determineResourceMethod(RequestDetails request, String path) {
    BaseMethodBinding binding;
    try {
      binding = super.determineResourceMethod(request, path);
    } catch (InvalidRequestException | MethodNotAllowedException noRoute) {
      List<RequestTypeEnum> allowed =
          request.getRequestType() == RequestTypeEnum.GET ? List.of() : allowed(request, path);
      throw allowed.isEmpty() || allowed.contains(request.getRequestType())
          ? noRoute
          : notAllowed(request, allowed);
    }
    guard.check(request, binding.getMethod());
    if (!takes(binding, request)) {
      throw notAllowed(request, allowed(request, path));
    }
    return binding;
  }

  /** HAPI finds a history or an operation by its path alone, and a create whatever the id. */
  private static boolean takes(BaseMethodBinding binding, RequestDetails request) {
    RequestTypeEnum method = request.getRequestType();
    if (binding instanceof CreateMethodBinding) {
      return request.getId() == null;
    }
    if (binding instanceof OperationMethodBinding operation) {
      return method == RequestTypeEnum.POST
          || (method == RequestTypeEnum.GET
              ? operation.isIdempotent()
              : operation.isDeleteEnabled());
    }
    return method == RequestTypeEnum.GET || !(binding instanceof HistoryMethodBinding);
  }

  private List<RequestTypeEnum> allowed(RequestDetails request, String path) {
    return METHODS.stream().filter(method -> serves(request, path, method)).toList();
  }

  private boolean serves(RequestDetails request, String path, RequestTypeEnum method) {
    RequestTypeEnum sent = request.getRequestType();
    // Whatever can be updated can be patched, but HAPI finds that route only by a patch's body.
    request.setRequestType(method == RequestTypeEnum.PATCH ? RequestTypeEnum.PUT : method);
    try {
      BaseMethodBinding binding = super.determineResourceMethod(request, path);
      return takes(binding, request);
    } catch (BaseServerResponseException noRoute) {
      return false;
    } finally {
      request.setRequestType(sent);
    }
  }

  private static BaseServerResponseException notAllowed(
      RequestDetails request, List<RequestTypeEnum> allowed) {
    String methods =
        allowed.stream()
            .map(method -> method == RequestTypeEnum.GET ? "GET, HEAD" : method.name())
            .collect(Collectors.joining(", "));
    String why =
        request.getResourceName() != null
                && request.getOperation() == null
                && request.getRequestType() != RequestTypeEnum.OPTIONS
                && (request.getRequestType() != RequestTypeEnum.POST || request.getId() == null)
            ? ": " + request.getResourceName() + " is kept by the server or kept as history"
            : "";
    return Outcomes.error(
            405,
            OperationOutcome.IssueType.NOTSUPPORTED,
            request.getRequestType()
                + " is not allowed here"
                + why
                + ". Use "
                + methods
                + "; the CapabilityStatement lists what works.")
        .addResponseHeader("Allow", methods);
  }

  @Override
  protected ServletRequestDetails newRequestDetails(
      RequestTypeEnum method, HttpServletRequest request, HttpServletResponse response) {
    var details =
        new ServletRequestDetails(getInterceptorService()) {
          /** Several Prefer headers mean what one with all of their values does. */
          @Override
          public @Nullable String getHeader(String name) {
            String first = super.getHeader(name);
            return first != null && name.equalsIgnoreCase("Prefer")
                ? String.join(",", getHeaders(name))
                : first;
          }
        };
    details.setServer(this);
    details.setRequestType(method);
    details.setServletRequest(request);
    details.setServletResponse(response);
    details.setResponse(new BufferedReply(details));
    return details;
  }

  /** The id is no secret, and HAPI's secure generator is slow. */
  @Override
  protected String newRequestId(int length) {
    return RandomStringUtils.insecure().nextAlphanumeric(length);
  }

  @Override
  protected String createPoweredByHeader() {
    return "";
  }
}
