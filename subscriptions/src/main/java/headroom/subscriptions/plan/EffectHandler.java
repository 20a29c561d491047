package headroom.subscriptions.plan;

import headroom.rules.engine.Effect;

/** Writes down what a plan did, inside the transaction that holds the plan's lock. */
@FunctionalInterface
public interface EffectHandler {
  /** Hears every effect, and acts on the kinds that are its own. */
  void handle(Turn turn, Effect effect);
}
