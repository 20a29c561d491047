package headroom.subscriptions.plan;

import headroom.rules.engine.Actor;
import headroom.rules.engine.Command;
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
  public void reported(headroom.subscriptions.Facility facility, Map<String, Integer> figures) {
    String plan = facility.plan();
    if (plan != null && !figures.isEmpty() && plans.wantsAnyOf(plan, figures.keySet())) {
      runner.run(
          plan, new Command.ReportFigures(Actor.hospital(facility.id()), facility.id(), figures));
    }
  }
}
