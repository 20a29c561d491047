package headroom.server.conformance;

import static java.util.Objects.requireNonNull;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FailureReplies;
import headroom.server.fhir.write.WritePath;
import headroom.server.fhir.write.WriteTarget;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Transactions;
import java.util.List;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.OperationOutcome.OperationOutcomeIssueComponent;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Makes a write and rolls it back, to learn what it would be told. */
@Component
final class DryRunWrite {
  private final WritePath writes;
  private final Transactions transactions;

  DryRunWrite(WritePath writes, Transactions transactions) {
    this.writes = writes;
    this.transactions = transactions;
  }

  /** The reasons for which the write would be refused, or else its warnings. */
  List<OperationOutcomeIssueComponent> attempt(
      ValidationInput sent, @Nullable String id, Caller caller) {
    if (sent.mode() == ValidationInput.Mode.UPDATE && id == null) {
      throw Outcomes.error(
          400, IssueType.REQUIRED, "mode", "update needs an id, in the URL or the resource");
    }
    try {
      return transactions.run(
          () -> {
            throw new Undo(write(sent, id, caller).warnings());
          });
    } catch (Undo undone) {
      return Outcomes.success("The write would succeed.", undone.warnings).getIssue();
    } catch (BaseServerResponseException refusal) {
      if (refusal.getStatusCode() >= 500) {
        throw refusal;
      }
      return ((OperationOutcome) FailureReplies.answer(refusal).getOperationOutcome()).getIssue();
    }
  }

  private Written write(ValidationInput sent, @Nullable String id, Caller caller) {
    Resource resource = sent.resource();
    return sent.mode() == ValidationInput.Mode.UPDATE
        ? writes.update(WriteTarget.of(resource.getClass(), requireNonNull(id)), resource, caller)
        : writes.create(resource, caller);
  }

  /** Leaving by an exception rolls back the transaction that it leaves, even an enclosing one. */
  private static final class Undo extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final transient List<String> warnings;

    Undo(List<String> warnings) {
      super(null, null, false, false);
      this.warnings = warnings;
    }
  }
}
