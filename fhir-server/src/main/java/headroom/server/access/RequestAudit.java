package headroom.server.access;

import ca.uhn.fhir.interceptor.api.Hook;
import ca.uhn.fhir.interceptor.api.Interceptor;
import ca.uhn.fhir.interceptor.api.Pointcut;
import ca.uhn.fhir.rest.api.RequestTypeEnum;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.api.server.ResponseDetails;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.rest.server.servlet.ServletRequestDetails;
import headroom.server.access.audit.AuditAct;
import headroom.server.access.audit.AuditTrail;
import headroom.server.access.audit.RefusalAudit;
import headroom.server.storage.StoredTypes;
import headroom.subscriptions.ChangeListener;
import headroom.subscriptions.ResourceChange;
import headroom.subscriptions.Store;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Records the operations that {@link Allowed#audit} marks, and the requests that were refused. An
 * operation's event joins its first write, so that neither is stored without the other.
 */
@Component
@Interceptor
public final class RequestAudit implements ChangeListener {
  /** More than any operation takes. */
  private static final int MOST_PARAMETERS = 30;

  private record Call(RequestDetails request, List<AuditAct> acts) {}

  /** The operation running on this thread, for as long as its event is still to be written. */
  private static final ThreadLocal<Call> UNRECORDED = new ThreadLocal<>();

  private final AuditTrail trail;
  private final RefusalAudit refusals;
  private final Store store;

  RequestAudit(AuditTrail trail, RefusalAudit refusals, Store store) {
    this.store = store;
    this.trail = trail;
    this.refusals = refusals;
  }

  /** Whether this thread's next write must bring an operation's event with it. */
  public static boolean isOwed() {
    return UNRECORDED.get() != null;
  }

  void expect(RequestDetails request, List<AuditAct> acts) {
    if (!acts.isEmpty()) {
      UNRECORDED.set(new Call(request, acts));
    }
  }

  @Override
  public void changed(ResourceChange change) {
    Call call = UNRECORDED.get();
    if (call != null) {
      TransactionSynchronizationManager.registerSynchronization(
          new TransactionSynchronization() {
            @Override
            public void afterCompletion(int status) {
              if (status != STATUS_COMMITTED) {
                UNRECORDED.set(call);
              }
            }
          });
      recordCall();
    }
  }

  /** Also hears of an operation that wrote nothing, or that wrote its own response. */
  @Hook(Pointcut.SERVER_PROCESSING_COMPLETED_NORMALLY)
  public void recordCall() {
    Call call = UNRECORDED.get();
    UNRECORDED.remove();
    if (call != null) {
      RequestDetails request = call.request();
      for (AuditAct act : call.acts()) {
        trail.record(
            act,
            Caller.of(request).id(),
            AuditEvent.AuditEventAction.E,
            request.getRequestPath(),
            List.of(describe(request)));
      }
    }
  }

  @Hook(Pointcut.SERVER_OUTGOING_RESPONSE)
  public void answering(ServletRequestDetails request, ResponseDetails response) {
    recordCall();
    if (response.getResponseResource() instanceof Bundle batch
        && batch.getType() == Bundle.BundleType.BATCHRESPONSE) {
      batch.getEntry().forEach(entry -> recordRefusal(request, entry.getResponse().getOutcome()));
    }
  }

  @Hook(Pointcut.SERVER_HANDLE_EXCEPTION)
  public void failing(ServletRequestDetails request, BaseServerResponseException failure) {
    UNRECORDED.remove();
    recordRefusal(request, (Resource) failure.getOperationOutcome());
  }

  @Hook(Pointcut.SERVER_PROCESSING_COMPLETED)
  public void finished() {
    UNRECORDED.remove();
  }

  /**
   * A refusal is a no from the access decision or from a plan's rule, not a mistake in the input.
   */
  private void recordRefusal(ServletRequestDetails request, @Nullable Resource answer) {
    if (answer instanceof OperationOutcome outcome
        && outcome.hasIssue()
        && request.getServletRequest().getAttribute(Caller.ATTRIBUTE) instanceof Caller caller) {
      var issue = outcome.getIssueFirstRep();
      if (issue.getCode() == IssueType.FORBIDDEN
          || issue.getCode() == IssueType.BUSINESSRULE
          || isForbiddenWrite(request, issue)) {
        refusals.ofLogin(
            caller.id(),
            request.getServletRequest(),
            Objects.toString(issue.getDiagnostics(), "Refused"));
      }
    }
  }

  /** The server's own records have no write routes, so an attempt on one ends as not supported. */
  private static boolean isForbiddenWrite(
      RequestDetails request, OperationOutcome.OperationOutcomeIssueComponent issue) {
    return issue.getCode() == IssueType.NOTSUPPORTED
        && request.getOperation() == null
        && request.getRequestType() != RequestTypeEnum.GET;
  }

  private AuditEvent.AuditEventEntityComponent describe(RequestDetails request) {
    var entity = AuditTrail.entity(request.getRequestPath());
    if (request.getId() != null && request.getId().hasIdPart()) {
      StoredTypes.named(request.getResourceName())
          .flatMap(type -> store.read(type, request.getId().getIdPart()))
          .ifPresent(target -> entity.setWhat(AuditTrail.entity(target).getWhat()));
    }
    request.getParameters().entrySet().stream()
        .limit(MOST_PARAMETERS)
        .forEach(
            query -> AuditTrail.detail(entity, query.getKey(), String.join(",", query.getValue())));
    if (request.getResource() instanceof Parameters parameters) {
      parameters.getParameter().stream()
          .limit(MOST_PARAMETERS)
          .forEach(
              parameter ->
                  AuditTrail.detail(entity, parameter.getName(), text(parameter.getValue())));
    }
    return entity;
  }

  private static @Nullable String text(@Nullable Type value) {
    if (value instanceof Reference reference) {
      return reference.getReference();
    }
    if (value instanceof Coding coding) {
      return coding.getCode();
    }
    return value == null ? null : value.primitiveValue();
  }
}
