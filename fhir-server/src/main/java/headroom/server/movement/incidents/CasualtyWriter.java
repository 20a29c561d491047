package headroom.server.movement.incidents;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.incident.CasualtyRequest;
import headroom.profiles.transport.PatientTag;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Triage;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.ResendDetector;
import headroom.server.diversion.plans.TaskSteps;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.TaskCode;
import java.util.List;
import java.util.Optional;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Task;
import org.springframework.stereotype.Component;

/** Takes a new Task as a casualty, and a change of its status as news of where they are. */
@Component
final class CasualtyWriter implements Writer<Task> {
  private final PlanRunner runner;
  private final CasualtySteps steps;
  private final ResendDetector resends;
  private final FacilityDirectory facilities;
  private final Store store;
  private final Access access;

  CasualtyWriter(
      PlanRunner runner,
      CasualtySteps steps,
      ResendDetector resends,
      FacilityDirectory facilities,
      Store store,
      Access access) {
    this.access = access;
    this.runner = runner;
    this.steps = steps;
    this.resends = resends;
    this.facilities = facilities;
    this.store = store;
  }

  @Override
  public Class<Task> type() {
    return Task.class;
  }

  @Override
  public boolean handles(Task task) {
    return TaskCode.CASUALTY.isIn(task.getCode());
  }

  /** A casualty belongs to their incident's plan, whose engine judges the sender. */
  @Override
  public void resolve(Task task, Caller caller) {
    if (!task.hasIdElement()) {
      PlanMark.clear(task);
    }
  }

  @Override
  public Written create(Task sent, Caller caller) {
    if (sent.hasIdElement()) {
      throw new InvalidResourceException("Task.id", "the server names a casualty; POST it");
    }
    CasualtyRequest request = CasualtyRequest.of(sent, facilities::idOf);
    Triage triage = CasualtySteps.triage("Task.input('triage')", request.triage());
    String plan =
        store
            .read(Task.class, request.incident())
            .filter(incident -> TaskCode.INCIDENT.isIn(incident.getCode()))
            .flatMap(PlanMark::of)
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        "Task.partOf",
                        "there is no such incident; search Task?code=incident&status=in-progress"));
    return runner.withTurn(
        plan,
        turn -> {
          // A tag makes a resend harmless. A walk-in with none has only the sender's own number.
          List<Identifier> numbers = request.tag() == null ? PatientTag.numbers(sent) : List.of();
          Optional<Task> earlier =
              resends.all(Task.class, plan, numbers).stream()
                  .filter(
                      task ->
                          handles(task)
                              && CasualtyRequest.incidentOf(task).equals(request.incident())
                              && task.getLocation().getReferenceElement().hasIdPart()
                              && task.getLocation()
                                  .getReferenceElement()
                                  .getIdPart()
                                  .equals(request.facility())
                              && access.mayRead(caller, task))
                  .findFirst();
          if (earlier.isPresent()) {
            return Written.existing(earlier.get());
          }
          Optional<Casualty> known =
              Optional.ofNullable(request.tag())
                  .flatMap(tag -> Views.casualty(turn.state(), request.incident(), tag));
          StateChange change =
              turn.decide(
                  new IncidentCommand.RecordCasualty(
                      Actors.of(caller, plan),
                      request.incident(),
                      request.tag(),
                      triage,
                      request.age(),
                      request.needs(),
                      request.facility()),
                  field ->
                      field.equals("facility") ? "Task.location" : "Task.input('" + field + "')");
          turn.carryOut(change, sent);
          String id =
              known
                  .or(
                      () ->
                          change.effects().stream()
                              .filter(Effect.CasualtyChanged.class::isInstance)
                              .map(effect -> ((Effect.CasualtyChanged) effect).casualty())
                              .findFirst())
                  .orElseThrow()
                  .id();
          Task stored = store.read(Task.class, id).orElseThrow();
          resends.remember(stored, plan, numbers);
          return new Written(stored, known.isEmpty(), change.warnings());
        });
  }

  @Override
  public Written update(Task seen, Task next, Caller caller) {
    TaskSteps.requireStatusOnly(seen, next);
    if (next.getStatus() == seen.getStatus()) {
      return Written.existing(seen);
    }
    // The ED is the one in the caller's copy, in case the casualty has just been sent elsewhere.
    return steps.take(
        seen,
        caller,
        (actor, incident, tag) ->
            switch (next.hasStatus() ? next.getStatus() : Task.TaskStatus.NULL) {
              case COMPLETED ->
                  new IncidentCommand.ReceiveCasualty(
                      actor, incident, tag, seen.getLocation().getReferenceElement().getIdPart());
              case REQUESTED ->
                  new IncidentCommand.RestateCasualty(
                      actor, incident, tag, Casualty.Stage.AT_SCENE);
              case CANCELLED ->
                  new IncidentCommand.RestateCasualty(
                      actor, incident, tag, Casualty.Stage.RELEASED);
              case ENTEREDINERROR ->
                  new IncidentCommand.RestateCasualty(
                      actor, incident, tag, Casualty.Stage.ENTERED_IN_ERROR);
              default ->
                  throw TaskSteps.illegal(
                      "Task.status",
                      "The statuses to set are requested, completed, cancelled and entered-in-error. To choose an ED, use $send.",
                      List.of("send", "receive", "triage"));
            });
  }
}
