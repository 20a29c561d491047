package headroom.subscriptions.plan;

import headroom.rules.engine.State;
import headroom.rules.plan.Plan;

/** A plan's present version, with its state. */
public record RunningPlan(Plan plan, int version, State state) {}
