package headroom.server.movement.runs;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.NeedCodes;
import headroom.profiles.Outcomes;
import headroom.profiles.PlanMark;
import headroom.profiles.run.RunScene;
import headroom.profiles.run.TaskDetails;
import headroom.rules.engine.core.command.RunCommand;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The operations that put a run right. They answer as its steps do. */
@Component
public final class CorrectionOperations implements FhirProvider {
  private static final String ENCOUNTER = "Encounter";
  private static final String UPDATE = "Encounter.u";
  private final StepReplies steps;

  CorrectionOperations(StepReplies steps) {
    this.steps = steps;
  }

  @Operation(name = "$update-patient", typeName = ENCOUNTER)
  @Description(
      "The crew tells what has changed in the patient, and gets a new answer. What is left out stays as it was.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource updatePatient(
      @IdParam IdType id,
      @OperationParam(name = "acuity", max = 1) @Description("stable or critical.")
          @Nullable CodeType acuity,
      @OperationParam(name = "need", max = OperationParam.MAX_UNLIMITED)
          @Description("A need that the patient now has.")
          @Nullable List<CodeType> needs,
      @OperationParam(name = "resolved", max = OperationParam.MAX_UNLIMITED)
          @Description("A need that the patient no longer has.")
          @Nullable List<CodeType> resolved,
      @OperationParam(name = "age", max = 1) @Description("In years.") @Nullable IntegerType age,
      @OperationParam(name = "latitude", max = 1) @Description("Where the patient is now.")
          @Nullable DecimalType latitude,
      @OperationParam(name = "longitude", max = 1) @Description("Given with the latitude.")
          @Nullable DecimalType longitude,
      RequestDetails request) {
    if (Stream.of(acuity, needs, resolved, age, latitude, longitude).allMatch(Objects::isNull)) {
      throw Outcomes.error(
          400,
          OperationOutcome.IssueType.REQUIRED,
          "Say what has changed: acuity, need, resolved, age, or latitude and longitude.");
    }
    return steps.on(
        id,
        request,
        run -> {
          Encounter facts = run.encounter();
          if (acuity != null) {
            facts.setPriority(
                TaskDetails.concept(Acuity.SYSTEM, RequiredParameters.text(acuity, "acuity")));
          }
          for (String need : codes(resolved, "resolved")) {
            if (!facts.getReasonCode().removeIf(reason -> names(reason, need))) {
              run.warnings().add("The patient was not said to have " + need + ".");
            }
          }
          for (String need : codes(needs, "need")) {
            if (facts.getReasonCode().stream().noneMatch(reason -> names(reason, need))) {
              facts
                  .addReasonCode()
                  .addCoding(NeedCodes.coding(PlanMark.of(run.encounter()).orElseThrow(), need));
            }
          }
          if (age != null) {
            facts
                .getExtension()
                .removeIf(extension -> Canonical.structure("age").equals(extension.getUrl()));
            facts.addExtension(Canonical.structure("age"), age);
          }
          if (latitude != null || longitude != null) {
            RunScene.move(
                facts,
                RequiredParameters.value(latitude, "latitude").getValue(),
                RequiredParameters.value(longitude, "longitude").getValue());
          }
          run.updatePatient();
        });
  }

  private static List<String> codes(@Nullable List<CodeType> given, String name) {
    return given == null
        ? List.of()
        : given.stream().map(code -> RequiredParameters.text(code, name)).toList();
  }

  private static boolean names(CodeableConcept reason, String need) {
    return reason.getCoding().stream().anyMatch(coding -> need.equals(coding.getCode()));
  }

  @Operation(name = "$confirm-scene", typeName = ENCOUNTER)
  @Description(
      "Says that a scene far from every ED is right, so that the assignment can be accepted.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER},
      scope = UPDATE)
  public Resource confirmScene(@IdParam IdType id, RequestDetails request) {
    return steps.take(id, request, RunCommand.ConfirmScene::new);
  }

  @Operation(name = "$undo-arrival", typeName = ENCOUNTER)
  @Description("Puts a run whose arrival was recorded by mistake back on its way.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.HOSPITAL},
      scope = UPDATE,
      audit = AuditAct.OVERRODE)
  public Resource undoArrival(@IdParam IdType id, RequestDetails request) {
    return steps.take(id, request, RunCommand.UndoArrival::new);
  }

  @Operation(name = "$mark-in-error", typeName = ENCOUNTER)
  @Description("Strikes a run, open or finished, from the rotation's tally and from reports.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.HOSPITAL},
      scope = UPDATE,
      audit = AuditAct.OVERRODE)
  public Resource markInError(
      @IdParam IdType id,
      @OperationParam(name = "reason", max = 1) @Description("What was wrong.")
          @Nullable StringType reason,
      RequestDetails request) {
    return steps.onExactly(
        steps.read(id, Caller.of(request)),
        request,
        run -> run.markInError(RequiredParameters.textOrNull(reason)));
  }

  @Operation(name = "$merge", typeName = ENCOUNTER)
  @Description(
      "Folds a second record of this patient's arrival into the run, so that the patient counts once.")
  @Allowed(
      roles = {Role.EMS, Role.DISPATCHER, Role.HOSPITAL},
      scope = UPDATE,
      audit = AuditAct.OVERRODE)
  public Resource merge(
      @IdParam IdType id,
      @OperationParam(name = "duplicate", min = 1, max = 1)
          @Description("The id of the Encounter to fold in.")
          @Nullable CodeType duplicate,
      RequestDetails request) {
    var other = new IdType(ENCOUNTER, RequiredParameters.text(duplicate, "duplicate"));
    return steps.on(id, request, run -> run.merge(steps.read(other, Caller.of(request))));
  }
}
