package headroom.subscriptions.handlers.plan;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import java.time.Instant;
import java.util.Map;

/** Gives bed figures to a facility's plan. It takes the plan's lock only if the plan wants one. */
public final class FigureHandler {
  private final PlanStore plans;
  private final PlanRunner runner;

  public FigureHandler(PlanStore plans, PlanRunner runner) {
    this.plans = plans;
    this.runner = runner;
  }

  /** Passes on the figures, by code, that have just become the facility's current ones. */
  public void reported(
      String plan, String facility, Map<String, Integer> figures, Instant counted) {
    if (!figures.isEmpty() && plans.wantsAnyOf(plan, figures.keySet())) {
      runner.run(
          plan, new Command.ReportFigures(Actor.hospital(facility), facility, figures, counted));
    }
  }
}
