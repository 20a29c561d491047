package headroom.server.cli.demo;

import headroom.subscriptions.handlers.plan.RunningPlan;

/** One strand of the simulated day. In a plan that has no place for it, it does nothing. */
interface Activity {

  /** Sets the scene, as far as an earlier start has not. */
  void begin(RunningPlan running);

  /** Does one small thing. */
  void step(RunningPlan running);
}
