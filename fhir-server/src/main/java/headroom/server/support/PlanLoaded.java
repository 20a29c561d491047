package headroom.server.support;

import headroom.rules.plan.Plan;

/** A version of a plan began to run. It is also published for every stored plan at each start. */
public record PlanLoaded(Plan plan) {}
