package headroom.server.diversion.duties;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.DutyKind;
import headroom.rules.view.Subject;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.CommandRunner;
import headroom.server.fhir.write.WritePath;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.Figures;
import headroom.terminology.ObservationCode;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

/** Answers, approves and rejects the duty behind a Task. */
@Component
final class DutyActions {
  private final PlanRunner runner;
  private final CommandRunner commands;
  private final ObjectProvider<WritePath> writes;

  DutyActions(PlanRunner runner, CommandRunner commands, ObjectProvider<WritePath> writes) {
    this.runner = runner;
    this.commands = commands;
    // Looked up late: the write path needs the Task writer, which needs this.
    this.writes = writes;
  }

  /** The kind of duty that the Task stands for, if it stands for one. */
  static Optional<DutyKind> kind(Task task) {
    return headroom.terminology.TaskCode.in(task.getCode())
        .flatMap(code -> headroom.rules.values.Coded.find(DutyKind.class, code.code()));
  }

  Parameters approve(Task task, @Nullable String note, Caller caller) {
    return commands.run(
        plan(task), caller, actor -> new Command.Approve(actor, subject(task), note));
  }

  Parameters reject(Task task, @Nullable String note, Caller caller) {
    return commands.run(
        plan(task), caller, actor -> new Command.Reject(actor, subject(task), note));
  }

  /**
   * Bed figures among the answers are also stored as a capacity report, so that there is one truth.
   */
  Parameters answer(
      Task task, @Nullable String facility, Map<String, String> answers, Caller caller) {
    String plan = plan(task);
    Actor actor = Actors.of(caller, plan);
    String who = facility != null ? facility : answerer(task, caller);
    return runner.withTurn(
        plan,
        turn -> {
          StateChange change =
              turn.run(new Command.Answer(actor, subject(task).id(), who, answers));
          var report =
              new Observation()
                  .setStatus(Observation.ObservationStatus.FINAL)
                  .setCode(ObservationCode.CAPACITY_REPORT.concept())
                  .setSubject(new Reference("Location/" + who))
                  .setEffective(FhirTimes.dateTime(turn.now()));
          answers.forEach(
              (code, answer) ->
                  Figures.byCode(code)
                      .ifPresent(
                          figure ->
                              report
                                  .addComponent()
                                  .setCode(figure.concept())
                                  .setValue(new IntegerType(Integer.parseInt(answer.strip())))));
          if (report.hasComponent()) {
            // The engine has let this caller answer for the facility, as a roll call's host does by
            // phone.
            writes.getObject().createOnBehalf(report, caller);
          }
          return CommandRunner.describe(turn.plan(), change);
        });
  }

  /** A roll call is the host's Task, but each facility answers it for itself. */
  private static @Nullable String answerer(Task task, Caller caller) {
    if (kind(task).orElseThrow() != DutyKind.ROLL_CALL) {
      return task.hasFor() ? task.getFor().getReferenceElement().getIdPart() : null;
    }
    if (caller.facilities().size() != 1) {
      throw new InvalidResourceException(
          "facility", "say which facility is answering the roll call");
    }
    return caller.facilities().iterator().next();
  }

  private static String plan(Task task) {
    if (kind(task).isEmpty()) {
      throw new InvalidResourceException(
          "Task.code",
          "this Task is nothing to answer or approve; look for the Task whose focus it is");
    }
    return PlanMark.of(task).orElseThrow();
  }

  private static Subject subject(Task task) {
    return new Subject(Subject.Kind.DUTY, HandlerResources.engineId(plan(task), task));
  }
}
