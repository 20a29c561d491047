package headroom.server.diversion.modes;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.FhirTimes;
import headroom.rules.engine.core.command.Command;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.audit.AuditAct;
import headroom.server.diversion.plans.CommandRunner;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The operations that steer a plan by hand. The plan itself says which roles may do each. */
@Component
public final class ModeOperations implements FhirProvider {
  private static final String ASK =
      "If approvals are missing, open a Task for each and act on the last, instead of refusing.";

  private final CommandRunner commands;

  ModeOperations(CommandRunner commands) {
    this.commands = commands;
  }

  @Operation(name = "$start-mode", typeName = "PlanDefinition")
  @Description("Confirms a proposed mode, or starts one by hand.")
  @Allowed(scope = "Flag.c", audit = AuditAct.OVERRODE)
  public Parameters start(
      @IdParam IdType id,
      @OperationParam(name = "mode", min = 1, max = 1) @Description("The mode's code.")
          @Nullable CodeType mode,
      @OperationParam(name = "reason", max = 1) @Description("Why; some plans require it.")
          @Nullable StringType reason,
      @OperationParam(name = "request-approval", max = 1) @Description(ASK)
          @Nullable BooleanType ask,
      RequestDetails request) {
    return commands.run(
        id.getIdPart(),
        Caller.of(request),
        actor ->
            new Command.StartMode(
                actor,
                RequiredParameters.text(mode, "mode"),
                RequiredParameters.textOrNull(reason),
                RequiredParameters.isTrue(ask)));
  }

  @Operation(name = "$end-mode", typeName = "PlanDefinition")
  @Description("Ends a mode, or turns down its proposal.")
  @Allowed(scope = "Flag.u", audit = AuditAct.OVERRODE)
  public Parameters end(
      @IdParam IdType id,
      @OperationParam(name = "mode", min = 1, max = 1) @Description("The mode's code.")
          @Nullable CodeType mode,
      @OperationParam(name = "reason", max = 1) @Description("Why; some plans require it.")
          @Nullable StringType reason,
      RequestDetails request) {
    return commands.run(
        id.getIdPart(),
        Caller.of(request),
        actor ->
            new Command.EndMode(
                actor,
                RequiredParameters.text(mode, "mode"),
                RequiredParameters.textOrNull(reason)));
  }

  @Operation(name = "$set-ratio", typeName = "PlanDefinition")
  @Description("Raises an ED's ratio during a rotation, or changes it for good between rotations.")
  @Allowed(scope = "Task.u", audit = AuditAct.OVERRODE)
  public Parameters setRatio(
      @IdParam IdType id,
      @OperationParam(name = "facility", min = 1, max = 1) @Description("The ED's id.")
          @Nullable CodeType facility,
      @OperationParam(name = "ratio", min = 1, max = 1) @Description("Its slots in each round.")
          @Nullable IntegerType ratio,
      @OperationParam(name = "until", max = 1)
          @Description("When a rise lapses; by default, with the rotation.")
          @Nullable DateTimeType until,
      @OperationParam(name = "request-approval", max = 1) @Description(ASK)
          @Nullable BooleanType ask,
      RequestDetails request) {
    return commands.run(
        id.getIdPart(),
        Caller.of(request),
        actor ->
            new Command.SetRatio(
                actor,
                RequiredParameters.text(facility, "facility"),
                RequiredParameters.value(ratio, "ratio").getValue(),
                until == null ? null : FhirTimes.read(until, "until"),
                RequiredParameters.isTrue(ask)));
  }

  @Operation(name = "$withdraw", typeName = "PlanDefinition")
  @Description("Takes back a request that waits for approvals.")
  @Allowed(scope = "Task.u", audit = AuditAct.OVERRODE)
  public Parameters withdraw(
      @IdParam IdType id,
      @OperationParam(name = "pending", min = 1, max = 1)
          @Description("The id that the request was given.")
          @Nullable CodeType pending,
      RequestDetails request) {
    return commands.run(
        id.getIdPart(),
        Caller.of(request),
        actor -> new Command.Withdraw(actor, RequiredParameters.text(pending, "pending")));
  }
}
