package headroom.subscriptions.handlers.plan;

import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Plan;

/** A plan's present version, with its state. */
public record RunningPlan(Plan plan, int version, PlanState state) {}
