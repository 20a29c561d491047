package headroom.server.movement.runs;

import headroom.profiles.Outcomes;
import headroom.rules.engine.core.command.RunCommand;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.TaskSteps;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.runs.AssignmentTasks;
import headroom.terminology.TaskCode;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Takes a change of an assignment's status as a step of its run. Nothing else in it may change. */
@Component
final class AssignmentWriter implements Writer<Task> {
  private final RunLocks locks;
  private final Store store;

  AssignmentWriter(RunLocks locks, Store store) {
    this.store = store;
    this.locks = locks;
  }

  @Override
  public Class<Task> type() {
    return Task.class;
  }

  @Override
  public boolean handles(Task task) {
    return TaskCode.DESTINATION_ASSIGNMENT.isIn(task.getCode());
  }

  @Override
  public Written create(Task task, Caller caller) {
    throw Outcomes.error(
        403,
        IssueType.FORBIDDEN,
        "Task.code",
        "only a plan assigns a destination; post the run as an Encounter");
  }

  @Override
  public Written update(Task seen, Task next, Caller caller) {
    return locks.with(
        seen,
        caller,
        field -> field.equals("reason") ? "Task.statusReason" : field,
        run -> {
          Task current = locks.assignment(run.encounter()).orElseThrow();
          if (TaskSteps.isFromEarlierCopy(store, current, next)) {
            if (next.getStatus() == current.getStatus()
                && next.getLocation().equalsDeep(current.getLocation())) {
              return Written.existing(current);
            }
            if (!AssignmentTasks.agree(current, next)) {
              throw run.illegal(
                  "Task",
                  "The assignment has changed since this copy was read; its destination is now "
                      + Objects.toString(current.getLocation().getDisplay(), "none")
                      + ". Read it again.");
            }
            next.setOutput(current.getOutput());
          }
          TaskSteps.requireStatusOnly(current, next);
          if (next.getStatus() != current.getStatus()) {
            step(
                run,
                next.hasStatus() ? next.getStatus() : TaskStatus.NULL,
                TaskSteps.reason(current, next));
          }
          Optional<Task> now = locks.assignment(run.encounter());
          return new Written(now.orElseThrow(), false, RunLocks.warnings(run, now));
        });
  }

  private static void step(LockedRun run, TaskStatus status, @Nullable String reason) {
    switch (status) {
      case ACCEPTED -> run.take(RunCommand.Accept::new);
      case REJECTED ->
          run.take(
              (actor, id) -> new RunCommand.Decline(actor, id, Objects.toString(reason, ""), null));
      case INPROGRESS -> run.take(RunCommand.Depart::new);
      case COMPLETED -> run.arrive(null, null);
      case CANCELLED -> run.take((actor, id) -> new RunCommand.Cancel(actor, id, reason));
      case ENTEREDINERROR -> run.markInError(reason);
      default ->
          throw run.illegal(
              "Task.status",
              "No step leads there; the statuses to set are accepted, rejected, in-progress, completed and cancelled.");
    }
  }
}
