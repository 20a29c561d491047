package headroom.server.movement.placement;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.profiles.Parts;
import headroom.profiles.transport.PatientTag;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.plan.Plan;
import headroom.server.access.Access;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.access.audit.AuditAct;
import headroom.server.diversion.plans.Actors;
import headroom.server.fhir.rest.FhirProvider;
import headroom.server.fhir.rest.RequiredParameters;
import headroom.server.movement.transport.RegisteredPlaces;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.plan.RefusalErrors;
import headroom.subscriptions.handlers.transport.MissionHandler;
import headroom.terminology.TaskCode;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Finds a patient by their tag. */
@Component
public final class TagOperations implements FhirProvider {
  private static final String TAG = "The number that the patient wears.";
  private final PlanRunner runner;
  private final Store store;
  private final Access access;
  private final EvacueeRegister register;
  private final RegisteredPlaces places;

  TagOperations(
      PlanRunner runner,
      Store store,
      Access access,
      EvacueeRegister register,
      RegisteredPlaces places) {
    this.runner = runner;
    this.store = store;
    this.access = access;
    this.register = register;
    this.places = places;
  }

  @Operation(name = "$locate", typeName = "PlanDefinition", idempotent = true)
  @Description("Tells where the patient with a tag is, by their latest move.")
  @Allowed(
      roles = {Role.COORDINATOR, Role.DISPATCHER, Role.HOSPITAL},
      scope = "Task.r")
  public Parameters locate(
      @IdParam IdType id,
      @OperationParam(name = "tag", min = 1, max = 1) @Description(TAG) @Nullable StringType tag,
      RequestDetails request) {
    Caller caller = Caller.of(request);
    Plan plan = runner.current(id.getIdPart()).plan();
    String worn = checked(tag);
    List<Task> tasks =
        store.search(
            Task.class,
            "plan="
                + plan.id()
                + "&code=transport-request,transport-mission&identifier="
                + URLEncoder.encode(PatientTag.SYSTEM + "|" + worn, StandardCharsets.UTF_8));
    Optional<String> home = register.home(plan.id(), worn);
    // The hospital that was evacuated follows its patient through moves that it has no part in.
    Task latest =
        tasks.stream()
            .filter(task -> TaskCode.TRANSPORT_REQUEST.isIn(task.getCode()))
            .max(
                Comparator.comparing(
                        (Task task) ->
                            task.getStatus() != TaskStatus.CANCELLED
                                && task.getStatus() != TaskStatus.FAILED)
                    .thenComparing(Task::getAuthoredOn)
                    .thenComparing(task -> task.getMeta().getLastUpdated()))
            .filter(
                task -> access.mayRead(caller, task) || home.filter(caller::actsFor).isPresent())
            .orElseThrow(TagOperations::unknown);
    access.shown(caller, List.of(latest));
    Reference from = (Reference) latest.getInputFirstRep().getValue();
    boolean there = latest.getStatus() == TaskStatus.COMPLETED;
    boolean ended =
        there
            || latest.getStatus() == TaskStatus.CANCELLED
            || latest.getStatus() == TaskStatus.FAILED;
    Optional<Task> carrier =
        tasks.stream()
            .filter(
                task ->
                    !ended
                        && MissionHandler.missionIds(latest).contains(task.getIdPart())
                        && hasPatient(task))
            .findFirst();
    var answer = new Parameters();
    Parts.of(answer)
        .text("tag", worn)
        .flag("on-the-road", carrier.isPresent())
        .add("at", carrier.isPresent() ? null : there ? latest.getLocation() : from)
        .add("bound-for", ended ? null : latest.getLocation())
        .add("unit", carrier.map(Task::getOwner).orElse(null))
        .add(
            "home",
            home.map(facility -> HandlerResources.location(places.find(plan, facility, "home")))
                .orElse(null))
        .add("request", new Reference("Task/" + latest.getIdPart()))
        .code("stage", latest.getBusinessStatus().getCodingFirstRep().getCode())
        .add("as-of", carrier.orElse(latest).getLastModifiedElement());
    return answer;
  }

  private static boolean hasPatient(Task mission) {
    return mission.getStatus() != TaskStatus.CANCELLED
        && mission.getOutput().stream()
            .anyMatch(
                output ->
                    switch (output.getType().getCodingFirstRep().getCode()) {
                      case "stranded-on" -> true;
                      case "progress" ->
                          Set.of("transporting", "at-destination")
                              .contains(output.getValue().primitiveValue());
                      default -> false;
                    });
  }

  @Operation(name = "$release-tag", typeName = "PlanDefinition")
  @Description(
      "Stops waiting for an evacuee's return, as after a discharge. Their Tasks are then kept as long as any others.")
  @Allowed(roles = Role.COORDINATOR, scope = "Task.u", audit = AuditAct.OVERRODE)
  public OperationOutcome release(
      @IdParam IdType id,
      @OperationParam(name = "tag", min = 1, max = 1) @Description(TAG) @Nullable StringType tag,
      RequestDetails request) {
    String worn = checked(tag);
    Actors.of(Caller.of(request), id.getIdPart());
    if (!runner.withTurn(id.getIdPart(), turn -> register.forget(turn.plan().id(), worn))) {
      throw unknown();
    }
    return Outcomes.success("This patient is no longer awaited home.", List.of());
  }

  private static String checked(@Nullable StringType tag) {
    try {
      return Objects.requireNonNull(Check.tag(RequiredParameters.text(tag, "tag")));
    } catch (RefusedException refused) {
      throw RefusalErrors.error(refused.refusal(), UnaryOperator.identity());
    }
  }

  private static BaseServerResponseException unknown() {
    return Outcomes.error(
        404,
        OperationOutcome.IssueType.NOTFOUND,
        "tag",
        "no patient whom you may see has this tag; it must match exactly, capitals included");
  }
}
