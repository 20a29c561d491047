package headroom.server.diversion.duties;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.rules.engine.core.command.Command;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.diversion.plans.CommandRunner;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RawBodies;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.subscriptions.handlers.HandlerResources;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The operations on duties and notices. The plan itself says whose each of them is. */
@Component
public final class DutyOperations implements FhirProvider {
  private final DutyActions duties;
  private final CommandRunner commands;
  private final Reads reads;

  DutyOperations(DutyActions duties, CommandRunner commands, Reads reads) {
    this.duties = duties;
    this.commands = commands;
    this.reads = reads;
  }

  @Operation(name = "$approve", typeName = "Task")
  @Description(
      "Grants an approval, or confirms a proposed mode. It counts only from a login that holds the role asked.")
  @Allowed(scope = "Task.u", audit = AuditAct.APPROVED)
  public Parameters approve(
      @IdParam IdType id,
      @OperationParam(name = "note", max = 1) @Description("A remark for the record.")
          @Nullable StringType note,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    return duties.approve(task(id, caller), RequiredParameters.textOrNull(note), caller);
  }

  @Operation(name = "$reject", typeName = "Task")
  @Description("Refuses an approval, or turns down a proposed mode.")
  @Allowed(scope = "Task.u", audit = AuditAct.APPROVED)
  public Parameters reject(
      @IdParam IdType id,
      @OperationParam(name = "note", max = 1) @Description("Why.") @Nullable StringType note,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    return duties.reject(task(id, caller), RequiredParameters.textOrNull(note), caller);
  }

  @Operation(name = "$answer", typeName = "Task", manualRequest = true)
  @Description(
      "Answers a survey, roll call, status update, situation report, bed poll or quality review. The body is Parameters, each named"
          + " for one of the Task's inputs, and 'facility' when answering a roll call for another.")
  @Allowed(scope = "Task.u")
  public Parameters answer(@IdParam IdType id, RequestDetails request) {
    Caller caller = Caller.of(request);
    Map<String, String> answers = new LinkedHashMap<>();
    for (var parameter : RawBodies.parameters(request).getParameter()) {
      if (!parameter.hasName()
          || !parameter.hasValue()
          || !parameter.getValue().hasPrimitiveValue()
          || answers.put(parameter.getName(), parameter.getValue().primitiveValue()) != null) {
        throw new InvalidResourceException(
            Objects.toString(parameter.getName(), "name"),
            "give each answer once, as a valueBoolean, valueInteger or valueString");
      }
    }
    String facility = answers.remove("facility");
    return duties.answer(task(id, caller), facility, answers, caller);
  }

  @Operation(name = "$confirm", typeName = "Communication")
  @Description("Confirms that a notice was received.")
  @Allowed(
      roles = {
        Role.HOSPITAL,
        Role.DISPATCHER,
        Role.COORDINATOR,
        Role.HEALTH_DEPARTMENT,
        Role.APPROVER,
        Role.EMS
      },
      scope = "Task.u")
  public Parameters confirm(
      @IdParam IdType id,
      @OperationParam(name = "recipient", max = 1)
          @Description("Whose receipt this is, if the login speaks for several.")
          @Nullable StringType recipient,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    Resource notice = reads.read(Communication.class, id.toVersionless(), caller);
    String plan =
        PlanMark.of(notice)
            .filter(owner -> notice.getIdPart().startsWith(owner + "-"))
            .orElseThrow(
                () ->
                    new InvalidResourceException(
                        "Communication", "this notice asks for no receipt"));
    return commands.run(
        plan,
        caller,
        actor ->
            new Command.ConfirmNotice(
                actor,
                HandlerResources.engineId(plan, notice),
                RequiredParameters.textOrNull(recipient)));
  }

  @Operation(name = "$augment-roll-call", typeName = "PlanDefinition")
  @Description(
      "Adds the plan's bed figures to the roll call that is taking answers, or else to the next one.")
  @Allowed(scope = "Task.u")
  public Parameters augmentRollCall(@IdParam IdType id, RequestDetails request) {
    return commands.run(id.getIdPart(), Caller.of(request), Command.AugmentRollCall::new);
  }

  @Operation(name = "$start-bed-poll", typeName = "PlanDefinition")
  @Description("Asks the plan's facilities for their bed figures.")
  @Allowed(scope = "Task.u")
  public Parameters startBedPoll(@IdParam IdType id, RequestDetails request) {
    return commands.run(id.getIdPart(), Caller.of(request), Command.StartBedPoll::new);
  }

  @Operation(name = "$broadcast", typeName = "PlanDefinition")
  @Description(
      "Sends dispatch's own words to every ED and crew, as a notice. Every role can read it, so it must name no patient.")
  @Allowed(roles = Role.DISPATCHER, scope = "Communication.c")
  public Parameters broadcast(
      @IdParam IdType id,
      @OperationParam(name = "text", min = 1, max = 1)
          @Description("The message, of up to 500 characters.")
          @Nullable StringType text,
      @OperationParam(name = "confirm", max = 1)
          @Description("Whether each ED must confirm receipt.")
          @Nullable BooleanType confirm,
      RequestDetails request) {
    return commands.run(
        id.getIdPart(),
        Caller.of(request),
        actor ->
            new Command.Broadcast(
                actor, RequiredParameters.textOrNull(text), RequiredParameters.isTrue(confirm)));
  }

  private Task task(IdType id, Caller caller) {
    return (Task) reads.read(Task.class, id.toVersionless(), caller);
  }
}
