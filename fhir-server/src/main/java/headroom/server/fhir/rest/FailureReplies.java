package headroom.server.fhir.rest;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.rest.server.exceptions.MethodNotAllowedException;
import headroom.profiles.Outcomes;
import headroom.server.storage.database.DatabaseFaults;
import headroom.subscriptions.SafeTraces;
import java.util.Set;
import java.util.UUID;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Decides how a failed request is answered, and logs the server's own faults without their data.
 */
@Component
@Interceptor
public final class FailureReplies {
  private static final Logger log = LoggerFactory.getLogger(FailureReplies.class);

  /** From HAPI's message for a route that nothing serves. */
  private static final String NO_ROUTE = "does not know how to handle";

  private static final Set<RequestTypeEnum> WRITES =
      Set.of(
          RequestTypeEnum.POST, RequestTypeEnum.PUT, RequestTypeEnum.PATCH, RequestTypeEnum.DELETE);

  @Hook(Pointcut.SERVER_PRE_PROCESS_OUTGOING_EXCEPTION)
  public BaseServerResponseException answer(RequestDetails request, Throwable failure) {
    if (String.valueOf(failure.getMessage()).contains(NO_ROUTE)
        && request.getResourceName() != null
        && request.getOperation() == null
        && WRITES.contains(request.getRequestType())) {
      var refusal =
          new MethodNotAllowedException(
              request.getResourceName() + " cannot be written this way", RequestTypeEnum.GET);
      refusal.setOperationOutcome(
          Outcomes.of(
              IssueType.NOTSUPPORTED,
              null,
              request.getRequestType()
                  + " is not allowed here: "
                  + request.getResourceName()
                  + " is kept by the server or kept as history. The CapabilityStatement lists what works."));
      return refusal;
    }
    if (failure.getCause() instanceof NumberFormatException) {
      // HAPI reads an operation's integer parameters from the URL without checking them.
      for (var parameter : request.getParameters().entrySet()) {
        if (String.valueOf(failure.getMessage()).endsWith('"' + parameter.getValue()[0] + '"')) {
          return Outcomes.error(400, IssueType.INVALID, parameter.getKey(), "give a whole number");
        }
      }
    }
    return answer(failure);
  }

  /** The error that the client is shown. It always has an OperationOutcome. */
  public static BaseServerResponseException answer(Throwable failure) {
    if (DatabaseFaults.isOutage(failure)) {
      return tryAgain(
          "The database cannot be reached just now. Send the request again, with the same identifier if it is a write.");
    }
    if (DatabaseFaults.isConflict(failure)) {
      return tryAgain("Other writes kept this one waiting, and nothing was stored. Send it again.");
    }
    if (failure instanceof BaseServerResponseException refusal && refusal.getStatusCode() < 500) {
      if (refusal.getOperationOutcome() == null) {
        refusal.setOperationOutcome(
            Outcomes.of(issueType(refusal.getStatusCode()), null, plain(refusal)));
      }
      return refusal;
    }
    if (failure instanceof BaseServerResponseException refusal
        && refusal.getStatusCode() > 500
        && refusal.getOperationOutcome() != null) {
      return refusal;
    }
    DataFormatException malformed =
        ExceptionUtils.throwableOfType(failure, DataFormatException.class);
    if (malformed != null) {
      return Outcomes.error(400, IssueType.STRUCTURE, plain(malformed));
    }
    String reference = UUID.randomUUID().toString();
    log.error("Request failed, reference {}: {}", reference, SafeTraces.withoutMessages(failure));
    return Outcomes.error(
        500,
        IssueType.EXCEPTION,
        "The server failed. Its log has the details under " + reference + ".");
  }

  private static BaseServerResponseException tryAgain(String message) {
    return Outcomes.error(503, IssueType.TRANSIENT, message).addResponseHeader("Retry-After", "2");
  }

  private static IssueType issueType(int status) {
    return switch (status) {
      case 401 -> IssueType.LOGIN;
      case 403 -> IssueType.FORBIDDEN;
      case 404 -> IssueType.NOTFOUND;
      case 405 -> IssueType.NOTSUPPORTED;
      case 409, 412 -> IssueType.CONFLICT;
      case 410 -> IssueType.DELETED;
      default -> IssueType.INVALID;
    };
  }

  private static String plain(Throwable failure) {
    return String.valueOf(failure.getMessage()).replaceAll("HAPI-\\d+: ", "");
  }
}
