package headroom.subscriptions.handlers.incidents;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.profiles.incident.IncidentRequest;
import headroom.profiles.run.TaskDetails;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.incident.Incident;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.terminology.Canonical;
import headroom.terminology.TaskCode;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Base;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;

/** Keeps a Task for each incident, with a line for each ED. */
public final class IncidentHandler implements EffectHandler {
  private static final String ED = Canonical.structure("incident-ed");
  private static final String AT_SCENE = Canonical.structure("at-scene");

  private final Store store;

  public IncidentHandler(Store store) {
    this.store = store;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (!(effect instanceof Effect.IncidentChanged change)) {
      return;
    }
    Plan plan = turn.plan();
    Incident incident = change.incident();
    Task task = task(plan, incident);
    Optional<Task> stored = store.read(Task.class, incident.id());
    stored
        .or(() -> turn.origin().filter(Task.class::isInstance).map(Task.class::cast))
        .ifPresent(first -> task.setIdentifier(first.getIdentifier()));
    if (stored
        .filter(
            before ->
                before.getStatus() == task.getStatus()
                    && Base.compareDeep(lines(before), lines(task), true))
        .isPresent()) {
      return;
    }
    Set<String> audience = command(plan);
    audience.add(Audience.EVERYONE);
    audience.add(Audience.login(incident.openedBy()));
    plan.eds().forEach(ed -> audience.add(Audience.facility(ed.id())));
    Audience.set(task.setLastModifiedElement(FhirTimes.dateTime(change.cause().at())), audience);
    store.put(HandlerResources.stamp(task, plan, change.cause()));
  }

  /** The labels of all who may command an incident. */
  static Set<String> command(Plan plan) {
    return Stream.of(Roles.EMS, Roles.DISPATCHER, Roles.COORDINATOR)
        .map(role -> Audience.role(role, plan.id()))
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static List<Extension> lines(Task task) {
    return task.getExtension().stream()
        .filter(each -> Set.of(ED, AT_SCENE).contains(each.getUrl()))
        .toList();
  }

  private static Task task(Plan plan, Incident incident) {
    var task =
        new Task()
            .setCode(TaskCode.INCIDENT.concept())
            .setIntent(Task.TaskIntent.ORDER)
            .setStatus(
                incident.closed() == null
                    ? Task.TaskStatus.INPROGRESS
                    : incident.lapsed() ? Task.TaskStatus.FAILED : Task.TaskStatus.COMPLETED)
            .setPriority(incident.drill() ? Task.TaskPriority.ROUTINE : Task.TaskPriority.STAT)
            .setDescription(incident.name())
            .setInstantiatesCanonical(Canonical.of("PlanDefinition", plan.id()))
            .setAuthoredOnElement(FhirTimes.dateTime(incident.opened()))
            .setExecutionPeriod(FhirTimes.period(incident.opened(), incident.closed()))
            .setLocation(new Reference("#scene"));
    task.setId(incident.id());
    task.getRequester()
        .setDisplay(incident.openedBy())
        .getIdentifier()
        .setSystem(Canonical.of("sid", "login"))
        .setValue(incident.openedBy());
    var scene = new Location();
    scene.setId("scene");
    scene
        .getPosition()
        .setLatitude(incident.scene().latitude())
        .setLongitude(incident.scene().longitude());
    task.addContained(scene);
    IncidentRequest.markDrill(task, incident.drill());
    incident.needs().forEach(need -> TaskDetails.input(task, "need", new CodeType(need)));
    TaskDetails.input(
        task,
        "expected",
        incident.expected() == null ? null : new IntegerType(incident.expected()));
    incident
        .atScene()
        .forEach(
            (triage, count) ->
                Parts.of(task.addExtension().setUrl(AT_SCENE))
                    .code("triage", triage.code())
                    .number("count", count));
    for (Incident.Ed ed : incident.eds()) {
      Parts line =
          Parts.of(task.addExtension().setUrl(ED))
              .add("facility", HandlerResources.location(plan, ed.facility()))
              .number("minutes", ed.minutes())
              .flag("closed", ed.closed())
              .text("poll", ed.poll() == null ? null : HandlerResources.id(plan, ed.poll()))
              .time("answered", ed.answered());
      ed.loads()
          .forEach(
              (triage, load) ->
                  line.group(triage.code())
                      .number("capacity", load.capacity())
                      .number("remaining", load.remaining())
                      .number("en-route", load.enRoute())
                      .number("arrived", load.arrived())
                      .number("walk-ins", load.walkIns()));
    }
    return task;
  }
}
