package headroom.server.movement.runs;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.run.RunEncounter;
import headroom.rules.engine.core.command.RunCommand;
import headroom.server.access.Allowed;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.subscriptions.Store;
import java.time.Instant;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The steps of a run. Each answers with the assignment Task, or with the Encounter of an arrival
 * that was never assigned.
 */
@Component
public final class RunOperations implements FhirProvider {
  private static final String ENCOUNTER = "Encounter";
  private static final String UPDATE = "Encounter.u";

  /** Room for a name and a relation to the patient. */
  private static final int LONGEST_SIGNER = 100;

  private final StepReplies steps;
  private final Store store;

  RunOperations(StepReplies steps, Store store) {
    this.store = store;
    this.steps = steps;
  }

  @Operation(name = "$accept", typeName = ENCOUNTER)
  @Description("The crew takes the assignment.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource accept(@IdParam IdType id, RequestDetails request) {
    return steps.take(id, request, RunCommand.Accept::new);
  }

  @Operation(name = "$decline", typeName = ENCOUNTER)
  @Description(
      "The crew turns the destination down. The decline is recorded, with whether the plan allowed it.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource decline(
      @IdParam IdType id,
      @OperationParam(name = "reason", min = 1, max = 1) @Description("Why.")
          @Nullable StringType reason,
      @OperationParam(name = "destination", max = 1)
          @Description("The id of the ED it will go to instead; without it, it is offered another.")
          @Nullable CodeType destination,
      RequestDetails request) {
    return steps.take(
        id,
        request,
        (actor, run) ->
            new RunCommand.Decline(
                actor,
                run,
                RequiredParameters.text(reason, "reason"),
                RequiredParameters.textOrNull(destination)));
  }

  @Operation(name = "$depart", typeName = ENCOUNTER)
  @Description("The crew leaves the scene.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource depart(@IdParam IdType id, RequestDetails request) {
    return steps.take(id, request, RunCommand.Depart::new);
  }

  @Operation(name = "$acknowledge", typeName = ENCOUNTER)
  @Description("The receiving ED says that it expects the patient.")
  @Allowed(
      roles = {Role.HOSPITAL, Role.DISPATCHER},
      scope = UPDATE)
  public Resource acknowledge(@IdParam IdType id, RequestDetails request) {
    return steps.take(id, request, RunCommand.Acknowledge::new);
  }

  @Operation(name = "$arrive", typeName = ENCOUNTER)
  @Description("The patient reaches an ED, whatever its status.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.HOSPITAL},
      scope = UPDATE)
  public Resource arrive(
      @IdParam IdType id,
      @OperationParam(name = "facility", max = 1)
          @Description("The id of the ED reached, if it is not the destination.")
          @Nullable CodeType facility,
      @OperationParam(name = "at", max = 1) @Description("When, if earlier than now.")
          @Nullable DateTimeType at,
      RequestDetails request) {
    return steps.on(
        id, request, run -> run.arrive(RequiredParameters.textOrNull(facility), time(at)));
  }

  @Operation(name = "$transfer-care", typeName = ENCOUNTER)
  @Description("The ED takes over, which ends the run and fixes its offload time.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.HOSPITAL},
      scope = UPDATE)
  public Resource transferCare(
      @IdParam IdType id,
      @OperationParam(name = "at", max = 1) @Description("When, if earlier than now.")
          @Nullable DateTimeType at,
      RequestDetails request) {
    return steps.on(id, request, run -> run.transferCare(time(at)));
  }

  @Operation(name = "$cancel", typeName = ENCOUNTER)
  @Description("The patient will not be transported. A slot in a rotation is given back.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource cancel(
      @IdParam IdType id,
      @OperationParam(name = "reason", max = 1) @Description("Why.") @Nullable StringType reason,
      RequestDetails request) {
    return steps.take(
        id,
        request,
        (actor, run) -> new RunCommand.Cancel(actor, run, RequiredParameters.textOrNull(reason)));
  }

  @Operation(name = "$override", typeName = ENCOUNTER)
  @Description(
      "Dispatch, the approver of a held run, or for a transfer a coordinator, names the destination.")
  @Allowed(
      roles = {Role.DISPATCHER, Role.COORDINATOR, Role.APPROVER},
      scope = UPDATE,
      audit = AuditAct.OVERRODE)
  public Resource override(
      @IdParam IdType id,
      @OperationParam(name = "destination", min = 1, max = 1) @Description("The id of the ED.")
          @Nullable CodeType destination,
      @OperationParam(name = "reason", min = 1, max = 1) @Description("Why.")
          @Nullable StringType reason,
      RequestDetails request) {
    return steps.take(
        id,
        request,
        (actor, run) ->
            new RunCommand.Reassign(
                actor,
                run,
                RequiredParameters.text(destination, "destination"),
                RequiredParameters.text(reason, "reason")));
  }

  @Operation(name = "$refusal-form", typeName = ENCOUNTER)
  @Description("Records that the patient has signed a refusal to be diverted.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource refusalForm(
      @IdParam IdType id,
      @OperationParam(name = "signer", max = 1)
          @Description("Who signed: the patient, or someone for them.")
          @Nullable StringType signer,
      RequestDetails request) {
    String name = RequiredParameters.textOrNull(signer);
    if (name != null && name.length() > LONGEST_SIGNER) {
      throw new InvalidResourceException("signer", "use at most " + LONGEST_SIGNER + " characters");
    }
    return steps.on(
        id,
        request,
        run -> {
          run.take(RunCommand.RecordRefusalForm::new);
          if (name != null) {
            Encounter signed =
                store.read(Encounter.class, run.encounter().getIdPart()).orElseThrow();
            signed
                .getExtension()
                .removeIf(extension -> RunEncounter.REFUSAL_SIGNER.equals(extension.getUrl()));
            signed.addExtension(RunEncounter.REFUSAL_SIGNER, new StringType(name));
            store.put(signed);
          }
        });
  }

  private static @Nullable Instant time(@Nullable DateTimeType at) {
    return at == null ? null : FhirTimes.read(at, "at");
  }
}
