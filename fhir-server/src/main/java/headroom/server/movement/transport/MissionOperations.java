package headroom.server.movement.transport;

import static java.util.Objects.requireNonNullElse;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.Parts;
import headroom.profiles.PlanMark;
import headroom.profiles.run.TaskDetails;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.view.Mission;
import headroom.rules.view.Place;
import headroom.rules.view.Unit;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.TaskSteps;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.movement.crew.LinkIssuer;
import headroom.subscriptions.handlers.transport.MissionHandler;
import headroom.subscriptions.handlers.transport.TransportRequests;
import java.util.function.BiFunction;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.hl7.fhir.r4.model.UrlType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The steps of a mission, on its Task or that of its request. Each answers with the request, the
 * mission and the unit as they then stand.
 */
@Component
public final class MissionOperations implements FhirProvider {
  private static final String TASK = "Task";
  private static final String UPDATE = "Task.u";

  private final MissionSteps missions;
  private final Reads reads;
  private final LinkIssuer links;
  private final RegisteredPlaces places;

  MissionOperations(MissionSteps missions, Reads reads, LinkIssuer links, RegisteredPlaces places) {
    this.places = places;
    this.missions = missions;
    this.reads = reads;
    this.links = links;
  }

  @Operation(name = "$verify", typeName = TASK)
  @Description("Confirms the need for a move, which is then matched to a unit or joins the queue.")
  @Allowed(roles = Role.COORDINATOR, scope = UPDATE)
  public Parameters verify(@IdParam IdType id, RequestDetails request) {
    return take(id, request, TransportCommand.Verify::new);
  }

  @Operation(name = "$assign-unit", typeName = TASK)
  @Description(
      "Gives the mission a unit of the coordinator's choice, or puts it on a bus that is bound the same way.")
  @Allowed(roles = Role.COORDINATOR, scope = UPDATE, audit = AuditAct.OVERRODE)
  public Parameters assignUnit(
      @IdParam IdType id,
      @OperationParam(name = "unit", min = 1, max = 1) @Description("The id of the unit's Device.")
          @Nullable CodeType unit,
      @OperationParam(name = "reason", min = 1, max = 1) @Description("Why.")
          @Nullable StringType reason,
      @OperationParam(name = "unit-status", max = 1)
          @Description(
              "What becomes of a unit that was already dispatched: out-of-service (the default), available or demobilized.")
          @Nullable CodeType unitStatus,
      RequestDetails request) {
    Unit.Availability former = availability(unitStatus, Unit.Availability.OUT_OF_SERVICE);
    return take(
        id,
        request,
        (actor, mission) ->
            new TransportCommand.AssignUnit(
                actor,
                mission,
                RequiredParameters.text(unit, "unit"),
                RequiredParameters.text(reason, "reason"),
                former));
  }

  @Operation(name = "$redirect", typeName = TASK)
  @Description(
      "Changes a mission's destination, also with the patient on board. The former one is told.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.DISPATCHER},
      scope = UPDATE,
      audit = AuditAct.OVERRODE)
  public Parameters redirect(
      @IdParam IdType id,
      @OperationParam(name = "to", min = 1, max = 1)
          @Description("The id of any registered facility.")
          @Nullable CodeType to,
      @OperationParam(name = "reason", min = 1, max = 1) @Description("Why.")
          @Nullable StringType reason,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    return missions.with(
        task(id, caller),
        caller,
        (turn, task) -> {
          Place end = places.destination(turn.plan(), RequiredParameters.text(to, "to"), "to");
          MissionSteps.take(
              turn,
              task,
              caller,
              (actor, mission) ->
                  new TransportCommand.Redirect(
                      actor, mission, end, RequiredParameters.text(reason, "reason")));
          return missions.records(task, caller);
        });
  }

  private static Unit.Availability availability(@Nullable CodeType given, Unit.Availability usual) {
    return TransportRequests.code(
        Unit.Availability.class,
        requireNonNullElse(RequiredParameters.textOrNull(given), usual.code()),
        "unit-status");
  }

  @Operation(name = "$dispatch", typeName = TASK)
  @Description(
      "Records that the crew has been given the mission, and returns the crew's link to it.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.DISPATCHER},
      scope = UPDATE)
  public Parameters dispatch(@IdParam IdType id, RequestDetails request) {
    Caller caller = Caller.of(request);
    return missions.with(
        task(id, caller),
        caller,
        (turn, task) -> {
          MissionSteps.take(turn, task, caller, TransportCommand.Dispatch::new);
          return withLink(task, request);
        });
  }

  @Operation(name = "$crew-link", typeName = TASK)
  @Description(
      "Returns a new link for the crew of a dispatched mission. The link before it stops working.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.DISPATCHER},
      scope = UPDATE)
  public Parameters crewLink(@IdParam IdType id, RequestDetails request) {
    Caller caller = Caller.of(request);
    return missions.with(
        task(id, caller),
        caller,
        (turn, task) -> {
          Actors.of(caller, turn.plan().id());
          if (missions
                  .mission(task)
                  .filter(mission -> mission.getStatus() == TaskStatus.INPROGRESS)
                  .isEmpty()
              || MissionHandler.missionIds(task).size() > 1) {
            throw TaskSteps.illegal(
                null, "Only a mission that is under way has a link.", TaskDetails.nextSteps(task));
          }
          return withLink(task, request);
        });
  }

  @Operation(name = "$progress", typeName = TASK)
  @Description("Records how far the crew has got.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.EMS},
      scope = UPDATE)
  public Parameters progress(
      @IdParam IdType id,
      @OperationParam(name = "progress", min = 1, max = 1)
          @Description("en-route, at-pickup, transporting or at-destination.")
          @Nullable CodeType progress,
      RequestDetails request) {
    Mission.Progress reached =
        TransportRequests.code(
            Mission.Progress.class, RequiredParameters.text(progress, "progress"), "progress");
    return take(
        id,
        request,
        (actor, mission) -> new TransportCommand.ReportProgress(actor, mission, reached));
  }

  @Operation(name = "$complete", typeName = TASK)
  @Description("Completes the request and the mission and sets the unit's status, all at once.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.EMS},
      scope = UPDATE)
  public Parameters complete(
      @IdParam IdType id,
      @OperationParam(name = "unit-status", max = 1)
          @Description("available (the default), out-of-service or demobilized.")
          @Nullable CodeType unitStatus,
      RequestDetails request) {
    Unit.Availability status = availability(unitStatus, Unit.Availability.AVAILABLE);
    return take(
        id, request, (actor, mission) -> new TransportCommand.Complete(actor, mission, status));
  }

  @Operation(name = "$cancel", typeName = TASK)
  @Description(
      "Calls a move, or a request for a bed, off. Its unit is freed, and an allowance that it used is given back.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.DISPATCHER, Role.HOSPITAL},
      scope = UPDATE)
  public Parameters cancel(
      @IdParam IdType id,
      @OperationParam(name = "reason", max = 1) @Description("Why.") @Nullable StringType reason,
      RequestDetails request) {
    return take(
        id,
        request,
        (actor, mission) ->
            new TransportCommand.CancelMove(actor, mission, RequiredParameters.textOrNull(reason)));
  }

  private Parameters take(
      IdType id, RequestDetails request, BiFunction<Actor, String, TransportCommand> command) {
    Caller caller = Caller.of(request);
    return missions.with(
        task(id, caller),
        caller,
        (turn, task) -> {
          StateChange change = MissionSteps.take(turn, task, caller, command);
          Parameters records = missions.records(task, caller);
          change.warnings().forEach(warning -> Parts.of(records).text("warning", warning));
          return records;
        });
  }

  private Parameters withLink(Task either, RequestDetails request) {
    Task mission = missions.mission(either).orElseThrow();
    Parameters records = missions.records(mission, Caller.of(request));
    LinkIssuer.Issued link =
        links.issue(
            PlanMark.of(mission).orElseThrow(),
            mission.getIdPart(),
            MissionSteps.unitId(mission).orElseThrow(),
            request.getFhirServerBase());
    Parts.of(records).add("crew-link", new UrlType(link.url())).time("expires", link.expires());
    return records;
  }

  private Task task(IdType id, Caller caller) {
    return (Task) reads.read(Task.class, id.toVersionless(), caller);
  }
}
