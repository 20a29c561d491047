package headroom.server.movement.incidents;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Parts;
import headroom.profiles.PlanMark;
import headroom.profiles.incident.CasualtyRequest;
import headroom.profiles.transport.PatientTag;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.view.incident.Suggestion;
import headroom.rules.view.incident.Triage;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.fhir.read.Reads;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.fhir.rest.WarningHeaders;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RefusalErrors;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.TaskCode;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Suggests an ED for a casualty, and takes the commander's and the ED's steps. */
@Component
public final class CasualtyOperations implements FhirProvider {
  private final CasualtySteps steps;
  private final PlanRunner runner;
  private final Reads reads;

  CasualtyOperations(CasualtySteps steps, PlanRunner runner, Reads reads) {
    this.steps = steps;
    this.runner = runner;
    this.reads = reads;
  }

  @Operation(
      name = "$suggest",
      typeName = "Task",
      idempotent = true,
      returnParameters = @OperationParam(name = "ed", max = OperationParam.MAX_UNLIMITED))
  @Description(
      "Ranks the plan's EDs for a casualty, by capability, remaining capacity and distance. It records nothing.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.COORDINATOR},
      scope = "Task.r")
  public Parameters suggest(@IdParam IdType id, RequestDetails request) {
    Task casualty = casualty(id, request);
    RunningPlan running = runner.current(PlanMark.of(casualty).orElseThrow());
    var answer = new Parameters();
    try {
      for (Suggestion ed :
          Views.suggestions(
              running.plan(),
              running.state(),
              CasualtyRequest.incidentOf(casualty),
              PatientTag.in(casualty).orElseThrow())) {
        Parts.of(answer)
            .group("ed")
            .code("facility", ed.facility())
            .text("name", ed.name())
            .number("minutes", ed.minutes())
            .number("remaining", ed.remaining())
            .flag("suitable", ed.suitable())
            .text("reason", ed.reason());
      }
    } catch (RefusedException refused) {
      throw RefusalErrors.error(refused.refusal(), UnaryOperator.identity());
    }
    return answer;
  }

  @Operation(name = "$send", typeName = "Task")
  @Description(
      "The commander sends a casualty to an ED, or to another one. That ED is alerted. Going over its capacity draws a warning.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.COORDINATOR},
      scope = "Task.u")
  public Task send(
      @IdParam IdType id,
      @OperationParam(name = "facility", min = 1, max = 1) @Description("The id of the ED.")
          @Nullable CodeType facility,
      @OperationParam(name = "call-sign", max = 1) @Description("The vehicle's.")
          @Nullable StringType callSign,
      @OperationParam(name = "run", max = 1)
          @Description(
              "The id of the crew's own Encounter, if it has one. It is sent there too, and the casualty follows it.")
          @Nullable CodeType run,
      RequestDetails request) {
    String encounter = RequiredParameters.textOrNull(run);
    if (encounter != null) {
      // Only a party to a run may turn it.
      reads.read(Encounter.class, new IdType("Encounter", encounter), Caller.of(request));
    }
    return take(
        id,
        request,
        (actor, incident, tag) ->
            new IncidentCommand.SendCasualty(
                actor,
                incident,
                tag,
                RequiredParameters.text(facility, "facility"),
                RequiredParameters.textOrNull(callSign),
                encounter));
  }

  @Operation(name = "$receive", typeName = "Task")
  @Description("A casualty has reached an ED.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.COORDINATOR, Role.HOSPITAL},
      scope = "Task.u")
  public Task receive(
      @IdParam IdType id,
      @OperationParam(name = "facility", max = 1)
          @Description("The id of the ED, if it is not the one that they were sent to.")
          @Nullable CodeType facility,
      RequestDetails request) {
    return take(
        id,
        request,
        (actor, incident, tag) ->
            new IncidentCommand.ReceiveCasualty(
                actor, incident, tag, RequiredParameters.textOrNull(facility)));
  }

  @Operation(name = "$triage", typeName = "Task")
  @Description("Changes a casualty's triage category.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.COORDINATOR, Role.HOSPITAL},
      scope = "Task.u")
  public Task triage(
      @IdParam IdType id,
      @OperationParam(name = "triage", min = 1, max = 1)
          @Description("immediate, delayed, minor, expectant or deceased; or its colour.")
          @Nullable CodeType triage,
      RequestDetails request) {
    Triage category = CasualtySteps.triage("triage", RequiredParameters.text(triage, "triage"));
    return take(
        id,
        request,
        (actor, incident, tag) -> new IncidentCommand.Retriage(actor, incident, tag, category));
  }

  private Task take(IdType id, RequestDetails request, CasualtySteps.Step step) {
    Written written = steps.take(casualty(id, request), Caller.of(request), step);
    WarningHeaders.add(request, written.warnings());
    return (Task) written.resource();
  }

  private Task casualty(IdType id, RequestDetails request) {
    Task task = (Task) reads.read(Task.class, id.toVersionless(), Caller.of(request));
    if (!TaskCode.CASUALTY.isIn(task.getCode())) {
      throw new InvalidResourceException(
          "Task.code", "this Task is no casualty; search Task?code=casualty");
    }
    return task;
  }
}
