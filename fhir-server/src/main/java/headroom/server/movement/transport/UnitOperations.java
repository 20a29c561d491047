package headroom.server.movement.transport;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.PlanMark;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.view.Unit;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.CommandRunner;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.transport.TransportRequests;
import java.util.function.Function;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Changes the status of units, and approves the use of those that are not dedicated. */
@Component
public final class UnitOperations implements FhirProvider {
  private final PlanRunner runner;
  private final CommandRunner commands;
  private final Reads reads;
  private final Store store;

  UnitOperations(PlanRunner runner, CommandRunner commands, Reads reads, Store store) {
    this.runner = runner;
    this.commands = commands;
    this.reads = reads;
    this.store = store;
  }

  @Operation(name = "$set-status", typeName = "Device")
  @Description(
      "Changes a unit's status. One that comes free serves the queue at once, and the missions of one that leaves service go to its head.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.EMS},
      scope = "Device.u")
  public Device setStatus(
      @IdParam IdType id,
      @OperationParam(name = "status", min = 1, max = 1)
          @Description("available, out-of-service or demobilized.")
          @Nullable CodeType status,
      @OperationParam(name = "reason", max = 1)
          @Description("Why. It is needed to take a unit off a mission that is not yet dispatched.")
          @Nullable StringType reason,
      RequestDetails request) {
    Unit.Availability wanted =
        TransportRequests.code(
            Unit.Availability.class, RequiredParameters.text(status, "status"), "status");
    return run(
        id,
        request,
        actor ->
            new TransportCommand.SetUnitStatus(
                actor, id.getIdPart(), wanted, RequiredParameters.textOrNull(reason)));
  }

  @Operation(name = "$allow-missions", typeName = "Device")
  @Description("Approves so many more missions for a unit that is not dedicated.")
  @Allowed(roles = Role.APPROVER, scope = "Device.u", audit = AuditAct.APPROVED)
  public Device allowMissions(
      @IdParam IdType id,
      @OperationParam(name = "missions", min = 1, max = 1) @Description("How many.")
          @Nullable IntegerType missions,
      RequestDetails request) {
    int count = RequiredParameters.value(missions, "missions").getValue();
    return run(
        id, request, actor -> new TransportCommand.AllowMissions(actor, id.getIdPart(), count));
  }

  @Operation(name = "$allow-provider", typeName = "PlanDefinition")
  @Description("Approves every mission of a provider's units, or takes that approval back.")
  @Allowed(roles = Role.APPROVER, scope = "Device.u", audit = AuditAct.APPROVED)
  public Parameters allowProvider(
      @IdParam IdType id,
      @OperationParam(name = "provider", min = 1, max = 1)
          @Description("A facility's id, or the name that the units give as their owner.")
          @Nullable StringType provider,
      @OperationParam(name = "allowed", max = 1) @Description("False takes the approval back.")
          @Nullable BooleanType allowed,
      RequestDetails request) {
    return commands.run(
        id.getIdPart(),
        Caller.of(request),
        actor ->
            new TransportCommand.AllowProvider(
                actor,
                RequiredParameters.text(provider, "provider"),
                allowed == null || RequiredParameters.isTrue(allowed)));
  }

  private Device run(IdType id, RequestDetails request, Function<Actor, Command> command) {
    Caller caller = Caller.of(request);
    String plan = PlanMark.of(reads.read(Device.class, id.toVersionless(), caller)).orElseThrow();
    return runner.withTurn(
        plan,
        turn -> {
          turn.run(command.apply(Actors.of(caller, plan)));
          return store.read(Device.class, id.getIdPart()).orElseThrow();
        });
  }
}
