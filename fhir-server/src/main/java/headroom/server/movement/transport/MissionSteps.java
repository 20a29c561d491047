package headroom.server.movement.transport;

import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.PlanMark;
import headroom.profiles.run.TaskDetails;
import headroom.profiles.transport.BedInputs;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.view.Mission;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.TaskSteps;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.placement.BedCaseHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.transport.MissionHandler;
import headroom.terminology.TaskCode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.springframework.stereotype.Component;

/** Takes the steps of a stored mission for a party to it. */
@Component
final class MissionSteps {
  private static final Set<TaskStatus> ENDED =
      Set.of(TaskStatus.COMPLETED, TaskStatus.CANCELLED, TaskStatus.FAILED);

  private final PlanRunner runner;
  private final Store store;
  private final Access access;

  MissionSteps(PlanRunner runner, Store store, Access access) {
    this.runner = runner;
    this.store = store;
    this.access = access;
  }

  /** Whether the Task is a request for transport or a mission. */
  static boolean covers(Task task) {
    return TaskCode.TRANSPORT_REQUEST.isIn(task.getCode())
        || TaskCode.TRANSPORT_MISSION.isIn(task.getCode());
  }

  /** Gives {@code work} the plan's turn and the Task as it stands under the plan's lock. */
  <T> T with(Task seen, Caller caller, BiFunction<LockedPlan, Task, T> work) {
    if (!covers(seen)) {
      throw new InvalidResourceException(
          "Task.code",
          "this is no transport request or mission; the steps of an ambulance run are operations on its Encounter");
    }
    return runner.withTurn(
        PlanMark.of(seen).orElseThrow(),
        turn -> {
          Task current = task(seen.getIdPart());
          if (!Audience.of(current).equals(Audience.of(seen)) && !access.mayRead(caller, current)) {
            throw Outcomes.error(
                409, IssueType.CONFLICT, "The mission has just changed hands; read it again.");
          }
          return work.apply(turn, current);
        });
  }

  /** Takes the step that {@code command} makes of the actor and the mission's id. */
  static StateChange take(
      LockedPlan turn,
      Task task,
      Caller caller,
      BiFunction<Actor, String, TransportCommand> command) {
    // The engine forgets a mission some time after its end.
    if (ENDED.contains(task.getStatus())) {
      throw TaskSteps.illegal(null, "The mission is " + task.getStatus().toCode() + ".", List.of());
    }
    Actor actor = Actors.of(caller, turn.plan().id());
    List<String> ids = MissionHandler.missionIds(task);
    TransportCommand step = command.apply(actor, ids.isEmpty() ? "" : ids.get(0));
    if (BedInputs.areIn(task) && step instanceof TransportCommand.CancelMove cancel) {
      return turn.run(
          new PlacementCommand.EndSearch(
              actor, BedCaseHandler.caseId(task), false, cancel.reason()));
    }
    if (ids.isEmpty()) {
      throw TaskSteps.illegal(
          null, "This request for a bed has no mission.", TaskDetails.nextSteps(task));
    }
    if (ids.size() == 1) {
      return turn.run(step);
    }
    if (!(step instanceof TransportCommand.CancelMove)) {
      throw TaskSteps.illegal(
          null,
          "The group is split; take this step on one of its missions, "
              + String.join(", ", ids)
              + ".",
          List.of("cancel"));
    }
    // A unit that one part frees can split another, so the parts are looked up each time.
    StateChange change;
    do {
      change = turn.run(command.apply(actor, slowest(turn, ids.get(0)).orElseThrow()));
    } while (slowest(turn, ids.get(0)).isPresent());
    return change;
  }

  private static Optional<String> slowest(LockedPlan turn, String request) {
    return Views.missions(turn.plan(), turn.state()).stream()
        .filter(part -> part.origin().id().equals(request))
        .min(Comparator.comparing(Mission::stage))
        .map(Mission::id);
  }

  /** The request, the mission and its unit, so far as the caller may see them. */
  Parameters records(Task either, Caller caller) {
    var records = new Parameters();
    Task mission = mission(either).orElse(null);
    if (mission == null) {
      records.addParameter().setName("request").setResource(task(either.getIdPart()));
      return records;
    }
    Optional.of(task(mission.getBasedOnFirstRep().getReferenceElement().getIdPart()))
        .filter(
            request ->
                request.getIdPart().equals(either.getIdPart()) || access.mayRead(caller, request))
        .ifPresent(request -> records.addParameter().setName("request").setResource(request));
    records.addParameter().setName("mission").setResource(mission);
    unitId(mission)
        .flatMap(unit -> store.read(Device.class, unit))
        .filter(unit -> access.mayRead(caller, unit))
        .ifPresent(unit -> records.addParameter().setName("unit").setResource(unit));
    return records;
  }

  /** The mission that a Task is, or the first that it has. */
  Optional<Task> mission(Task either) {
    return MissionHandler.missionIds(either).stream().findFirst().map(this::task);
  }

  static Optional<String> unitId(Task mission) {
    return Optional.ofNullable(mission.getOwner().getReferenceElement().getIdPart());
  }

  Task task(String id) {
    return store.read(Task.class, id).orElseThrow();
  }
}
