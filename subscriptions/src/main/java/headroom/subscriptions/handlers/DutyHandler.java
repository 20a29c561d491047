package headroom.subscriptions.handlers;

import static java.util.Objects.requireNonNull;

import headroom.profiles.Audience;
import headroom.profiles.FhirTimes;
import headroom.profiles.Parts;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Duty;
import headroom.rules.view.RollCall;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.terminology.Canonical;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Task.TaskStatus;

/** Keeps a Task for each thing that a facility or a role owes. */
public final class DutyHandler implements EffectHandler {
  /** The identifier of the command that an approval waits on, and of the mode to confirm. */
  private static final String ABOUT = Canonical.structure("duty-about");

  private static final String ROLL_CALL_LINE = Canonical.structure("roll-call-line");
  private static final String STAGES = Canonical.codeSystem("duty-stage");

  private final Store store;

  public DutyHandler(Store store) {
    this.store = store;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.DutyChanged change) {
      Task task =
          task(turn.plan(), change.duty())
              .setLastModifiedElement(FhirTimes.dateTime(change.cause().at()));
      Audience.set(task, audience(turn.plan(), change.duty()));
      store.put(HandlerResources.stamp(task, turn.plan(), change.cause()));
    }
  }

  private static Task task(Plan plan, Duty duty) {
    var task =
        new Task()
            .setStatus(status(duty.stage()))
            .setBusinessStatus(
                new CodeableConcept(
                    new Coding(
                        STAGES,
                        duty.overdue() && duty.stage() == Duty.Stage.OPEN
                            ? "overdue"
                            : duty.stage().code(),
                        null)))
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(headroom.terminology.TaskCode.of(duty.code().code()).orElseThrow().concept())
            .setDescription(duty.description())
            .setInstantiatesCanonical(Canonical.of("PlanDefinition", plan.id()))
            .setAuthoredOnElement(FhirTimes.dateTime(duty.opened()))
            .setExecutionPeriod(FhirTimes.period(duty.opened(), duty.closed()));
    task.setId(HandlerResources.id(plan, duty.id()));
    if (duty.facility() != null) {
      task.setFor(HandlerResources.location(plan, duty.facility()))
          .setOwner(HandlerResources.organization(plan, duty.facility()));
    } else {
      task.setOwner(HandlerResources.role(plan, requireNonNull(duty.role())));
    }
    if (duty.due() != null) {
      task.getRestriction().getPeriod().setEndElement(FhirTimes.dateTime(duty.due()));
    }
    HandlerResources.about(plan, duty.about()).ifPresent(task::setFocus);
    if (duty.about() != null) {
      Parts.of(task.addExtension().setUrl(ABOUT))
          .code("kind", duty.about().kind().code())
          .text("id", duty.about().id());
    }
    DutyQuestions.write(duty, task);
    if (duty.rollCall() != null) {
      duty.rollCall()
          .log()
          .forEach(
              line -> describe(plan, line, Parts.of(task.addExtension().setUrl(ROLL_CALL_LINE))));
    }
    return task;
  }

  private static void describe(Plan plan, RollCall.Line line, Parts parts) {
    parts
        .add("facility", HandlerResources.location(plan, line.facility()))
        .code("response", line.response().code())
        .time("at", line.at())
        .code("status", line.status())
        .codes("also", line.also())
        .text("note", line.note());
    line.figures()
        .forEach(
            (figure, count) -> parts.group("figure").code("code", figure).number("value", count));
  }

  private static TaskStatus status(Duty.Stage stage) {
    return switch (stage) {
      case OPEN -> TaskStatus.REQUESTED;
      case COMPLETED -> TaskStatus.COMPLETED;
      case REJECTED -> TaskStatus.REJECTED;
      case CANCELLED -> TaskStatus.CANCELLED;
      case MISSED -> TaskStatus.FAILED;
    };
  }

  /** Duties are as public as statuses, except those that tell of a patient or name a person. */
  private Set<String> audience(Plan plan, Duty duty) {
    Optional<Set<String>> parties =
        duty.code() == DutyKind.SITUATION_REPORT
            ? Optional.of(
                Stream.of(Roles.HEALTH_DEPARTMENT, Roles.DISPATCHER, Roles.COORDINATOR)
                    .map(role -> Audience.role(role, plan.id()))
                    .collect(Collectors.toSet()))
            : HandlerResources.privateAudience(store, plan, duty.about());
    Set<String> audience = new HashSet<>(parties.orElse(Set.of(Audience.EVERYONE)));
    audience.add(
        duty.facility() != null
            ? Audience.facility(duty.facility())
            : Audience.role(requireNonNull(duty.role()), plan.id()));
    return audience;
  }
}
