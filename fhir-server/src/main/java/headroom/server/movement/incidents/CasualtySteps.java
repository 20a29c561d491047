package headroom.server.movement.incidents;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.incident.CasualtyRequest;
import headroom.profiles.transport.PatientTag;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.view.incident.Triage;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.TaskSteps;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.incidents.CasualtyHandler;
import headroom.subscriptions.handlers.plan.PlanRunner;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Task;
import org.springframework.context.annotation.Import;
import org.springframework.stereotype.Component;

/** Takes a step on a stored casualty. */
@Component
@Import(CasualtyHandler.class)
final class CasualtySteps {
  /** Makes a command for the casualty whom a Task stands for. */
  @FunctionalInterface
  interface Step {
    IncidentCommand of(Actor actor, String incident, String tag);
  }

  private final PlanRunner runner;
  private final Store store;

  CasualtySteps(PlanRunner runner, Store store) {
    this.runner = runner;
    this.store = store;
  }

  Written take(Task seen, Caller caller, Step step) {
    String plan = PlanMark.of(seen).orElseThrow();
    String incident = CasualtyRequest.incidentOf(seen);
    String tag = PatientTag.in(seen).orElseThrow();
    return runner.withTurn(
        plan,
        turn -> {
          // The tag of a casualty who was entered in error may since have gone to another.
          if (Views.casualty(turn.state(), incident, tag)
              .filter(now -> now.id().equals(seen.getIdPart()))
              .isEmpty()) {
            throw TaskSteps.illegal(
                null,
                "This casualty was entered in error, or their incident has ended.",
                List.of());
          }
          StateChange change = turn.run(step.of(Actors.of(caller, plan), incident, tag));
          Task stored = store.read(Task.class, seen.getIdPart()).orElseThrow();

          return new Written(stored, false, change.warnings());
        });
  }

  static Triage triage(String field, String name) {
    return Triage.named(name)
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    field,
                    "use one of "
                        + Arrays.stream(Triage.values())
                            .map(one -> one.code() + " (" + one.colour() + ")")
                            .collect(Collectors.joining(", "))));
  }
}
