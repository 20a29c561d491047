package headroom.server.diversion.plans;

import headroom.profiles.Parts;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.Plan;
import headroom.rules.view.Activation;
import headroom.rules.view.FacilityStatus;
import headroom.server.access.Caller;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.subscriptions.handlers.plan.PlanRunner;
import java.util.function.Function;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.springframework.stereotype.Component;

/** Runs a caller's command, and answers with what came of it. */
@Component
public final class CommandRunner {
  private final PlanRunner runner;

  CommandRunner(PlanRunner runner) {
    this.runner = runner;
  }

  public Parameters run(String plan, Caller caller, Function<Actor, Command> command) {
    return runner.withTurn(
        plan, turn -> describe(turn.plan(), turn.run(command.apply(Actors.of(caller, plan)))));
  }

  /** Says whether a command was done or waits for approvals, and what it changed. */
  public static Parameters describe(Plan plan, StateChange change) {
    var parameters = new Parameters();
    Parts parts =
        Parts.of(parameters)
            .code("result", change.pending() == null ? "done" : "awaiting-approval")
            .code("pending", change.pending());
    change.warnings().forEach(warning -> parts.text("warning", warning));
    for (Effect effect : change.effects()) {
      if (effect instanceof Effect.ModeChanged mode) {
        Activation activation = mode.activation();
        parts
            .group("mode")
            .code("code", activation.mode())
            .text("display", activation.display())
            .code("stage", activation.stage().code())
            .text("reason", mode.cause().reason())
            .add(
                "flag",
                activation.start() == null
                    ? null
                    : new Reference("Flag/" + HandlerResources.id(plan, activation.id())));
      } else if (effect instanceof Effect.StatusChanged changed
          && (changed.changed() || !changed.rewritten().isEmpty())) {
        FacilityStatus status = changed.status();
        parts
            .group("facility")
            .code("id", status.facility())
            .text("name", status.name())
            .code("declared", status.declared().status())
            .code("effective", status.effective().code())
            .text("reason", status.reason());
      } else if (effect instanceof Effect.DutyChanged duty) {
        parts.add("task", new Reference("Task/" + HandlerResources.id(plan, duty.duty().id())));
      } else if (effect instanceof Effect.QualityReportChanged report) {
        parts.add(
            "report", new Reference("Task/" + HandlerResources.id(plan, report.report().id())));
      }
    }
    return parameters;
  }
}
