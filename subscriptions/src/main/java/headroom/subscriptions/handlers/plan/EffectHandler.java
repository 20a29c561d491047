package headroom.subscriptions.handlers.plan;

import headroom.rules.engine.core.Effect;

/** Writes down what a plan did, inside the transaction that holds the plan's lock. */
@FunctionalInterface
public interface EffectHandler {
  /** Hears every effect, and acts on the kinds that are its own. */
  void handle(LockedPlan turn, Effect effect);
}
