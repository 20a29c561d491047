package headroom.subscriptions.handlers.transport;

import static java.util.Objects.requireNonNull;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.run.TaskDetails;
import headroom.profiles.transport.UnitDevice;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.terminology.Canonical;
import headroom.terminology.TaskCode;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;

/** Keeps two Tasks for each move: the sender's request, and the mission that serves it. */
public final class MissionHandler implements EffectHandler {
  private static final String REQUEST = "-request";
  private static final String STAGES = Canonical.codeSystem("mission-stage");

  private final Store store;

  public MissionHandler(Store store) {
    this.store = store;
  }

  /** The id of the Task that asked for a mission. */
  public static String requestId(String mission) {
    return mission + REQUEST;
  }

  /** The mission's id, from either of its Tasks. */
  public static String missionId(Task task) {
    String id = task.getIdPart();
    return TaskCode.TRANSPORT_REQUEST.isIn(task.getCode())
        ? id.substring(0, id.length() - REQUEST.length())
        : id;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (!(effect instanceof Effect.MissionChanged change)) {
      return;
    }
    Plan plan = turn.plan();
    Mission mission = change.mission();
    Optional<Device> unit =
        Optional.ofNullable(mission.unit()).flatMap(id -> store.read(Device.class, id));
    Set<String> audience = audience(plan, mission, unit.map(UnitDevice::crew).orElse(List.of()));
    Task request = request(turn, mission);
    Task served = mission(plan, mission, request);
    unit.ifPresent(
        device ->
            served.setOwner(
                new Reference("Device/" + device.getIdPart()).setDisplay(UnitDevice.name(device))));
    for (Task task : List.of(request, served)) {
      Audience.set(task, audience);
      store.put(
          HandlerResources.stamp(
              task.setLastModifiedElement(FhirTimes.dateTime(change.cause().at())),
              plan,
              change.cause()));
    }
  }

  /** The sender's identifiers and priority are kept; the rest is written as the plan has it. */
  private Task request(LockedPlan turn, Mission mission) {
    String id = requestId(mission.id());
    Task sent =
        turn.origin()
            .filter(origin -> origin instanceof Task && id.equals(origin.getIdPart()))
            .map(Task.class::cast)
            .or(() -> store.read(Task.class, id))
            .orElseGet(Task::new);
    Task task =
        describe(turn.plan(), mission, TaskCode.TRANSPORT_REQUEST)
            .setIntent(Task.TaskIntent.ORDER)
            .setIdentifier(sent.getIdentifier())
            .setPriority(sent.getPriority())
            .setOwner(HandlerResources.role(turn.plan(), Roles.COORDINATOR));
    task.setId(id);
    TaskDetails.output(task, "mission", new Reference("Task/" + mission.id()));
    return task;
  }

  private static Task mission(Plan plan, Mission mission, Task request) {
    Task task =
        describe(plan, mission, TaskCode.TRANSPORT_MISSION)
            .setIntent(Task.TaskIntent.FILLERORDER)
            .setPriority(request.getPriority())
            .addBasedOn(new Reference("Task/" + request.getIdPart()));
    task.setId(mission.id());
    TaskDetails.output(task, "payer", new CodeType(mission.payer()));
    TaskDetails.output(
        task,
        "progress",
        mission.progress() == null ? null : new CodeType(mission.progress().code()));
    TaskDetails.output(
        task,
        "managed-by",
        mission.managedBy() == null ? null : new StringType(mission.managedBy().name()));
    mission
        .sharedWith()
        .forEach(other -> TaskDetails.output(task, "shared-with", new Reference("Task/" + other)));
    return task;
  }

  private static Task describe(Plan plan, Mission mission, TaskCode code) {
    Move move = mission.request();
    var task =
        new Task()
            .setCode(code.concept())
            .setInstantiatesCanonical(Canonical.of("PlanDefinition", plan.id()))
            .setStatus(status(mission.stage()))
            .setBusinessStatus(TaskDetails.concept(STAGES, mission.stage().code()))
            .setDescription(mission.reason())
            .setFor(HandlerResources.location(plan, move.from()))
            .setLocation(HandlerResources.location(plan, move.to()))
            .setRequester(HandlerResources.organization(plan, move.from()))
            .setAuthoredOnElement(FhirTimes.dateTime(Collections.min(mission.times().values())));
    if (move.note() != null) {
      task.addNote().setText(move.note());
    }
    TaskDetails.input(task, "from", HandlerResources.location(plan, move.from()));
    TaskDetails.input(task, "to", HandlerResources.location(plan, move.to()));
    TaskDetails.input(task, "within-minutes", new IntegerType(move.withinMinutes()));
    TaskDetails.input(task, "patients", new IntegerType(move.patients()));
    TaskDetails.input(task, "care-level", new CodeType(move.level().code()));
    TaskDetails.input(task, "return-trip", new BooleanType(move.returnTrip()));
    TaskDetails.input(task, "federal", new BooleanType(move.federal()));
    Map<String, Instant> reached = new LinkedHashMap<>();
    new TreeMap<>(mission.times()).forEach((stage, at) -> reached.put(stage.code(), at));
    TaskDetails.progress(task, reached, mission.legalSteps());
    return task;
  }

  private static TaskStatus status(Mission.Stage stage) {
    return switch (stage) {
      case REQUESTED -> TaskStatus.REQUESTED;
      case WAITING -> TaskStatus.ACCEPTED;
      case AWAITING_APPROVAL -> TaskStatus.ONHOLD;
      case ASSIGNMENT_PENDING -> TaskStatus.READY;
      case ASSIGNED -> TaskStatus.INPROGRESS;
      case COMPLETED -> TaskStatus.COMPLETED;
      case CANCELLED -> TaskStatus.CANCELLED;
    };
  }

  private static Set<String> audience(Plan plan, Mission mission, List<String> crew) {
    Set<String> audience =
        new HashSet<>(
            List.of(
                Audience.login(mission.requestedBy()),
                Audience.facility(mission.request().from()),
                Audience.facility(mission.request().to()),
                Audience.role(Roles.DISPATCHER, plan.id()),
                Audience.role(Roles.COORDINATOR, plan.id())));
    if (mission.stage() == Mission.Stage.AWAITING_APPROVAL) {
      audience.add(Audience.role(requireNonNull(plan.transport()).approval(), plan.id()));
    } else {
      crew.forEach(login -> audience.add(Audience.login(login)));
    }
    return audience;
  }
}
