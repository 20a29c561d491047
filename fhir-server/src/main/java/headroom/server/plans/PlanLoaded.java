package headroom.server.plans;

import headroom.rules.plan.Plan;

/** Published inside the transaction that loads a plan, and for each stored plan on every start. */
public record PlanLoaded(Plan plan) {}
