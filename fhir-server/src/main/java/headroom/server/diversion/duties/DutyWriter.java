package headroom.server.diversion.duties;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.rules.plan.DutyKind;
import headroom.server.access.Caller;
import headroom.server.fhir.write.EditCheck;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.DutyQuestions;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.springframework.stereotype.Component;

/**
 * Lets a client finish a duty the way FHIR's workflow does: by updating its Task. Only the new
 * status, the outputs and a note are taken; the server writes the Task itself.
 */
@Component
final class DutyWriter implements Writer<Task> {
  private final DutyActions duties;
  private final Store store;

  DutyWriter(DutyActions duties, Store store) {
    this.duties = duties;
    this.store = store;
  }

  @Override
  public Class<Task> type() {
    return Task.class;
  }

  @Override
  public boolean handles(Task task) {
    return DutyActions.kind(task).isPresent();
  }

  @Override
  public Written create(Task task, Caller caller) {
    throw Outcomes.error(
        403,
        OperationOutcome.IssueType.FORBIDDEN,
        "Task.code",
        "only a plan opens this kind of Task");
  }

  @Override
  public Written update(Task current, Task next, Caller caller) {
    EditCheck.requireOnly(current, next, "status", "statusReason", "output", "note");
    DutyKind kind = DutyActions.kind(current).orElseThrow();
    boolean decision = kind == DutyKind.APPROVAL || kind == DutyKind.CONFIRM_MODE;
    String note =
        next.hasNote() ? next.getNoteFirstRep().getText() : next.getStatusReason().getText();
    if (next.getStatus() == TaskStatus.COMPLETED && decision) {
      duties.approve(current, note, caller);
    } else if (next.getStatus() == TaskStatus.COMPLETED) {
      duties.answer(current, null, DutyQuestions.read(next), caller);
    } else if (next.getStatus() == TaskStatus.REJECTED && decision) {
      duties.reject(current, note, caller);
    } else {
      throw new InvalidResourceException(
          "Task.status",
          "legal steps: completed" + (decision ? ", rejected" : ", with the answers as outputs"));
    }
    return Written.existing(store.read(Task.class, current.getIdPart()).orElseThrow());
  }
}
