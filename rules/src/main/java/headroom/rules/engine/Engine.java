package headroom.rules.engine;

import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.engine.core.state.StateJson;
import headroom.rules.plan.Plan;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;

/**
 * Changes the state of a plan; {@link Views} reads it. Time is kept to the millisecond, and never
 * runs back: an instant before the state's clock is taken to be that clock.
 */
public final class Engine {
  private Engine() {}

  /** The state of a plan that begins now, with an effect for each status and each first duty. */
  public static StateChange start(Plan plan, Instant now) {
    PlanLedger ledger = new PlanLedger();
    ledger.format = StateJson.FORMAT;
    return change(ledger, VersionAdoption.start(plan, ledger, now.truncatedTo(ChronoUnit.MILLIS)));
  }

  /** Fires the deadlines due by now, then carries out the command. */
  public static Outcome apply(Plan plan, PlanState state, Command command, Instant now) {
    PlanLedger ledger = state.ledger().copy();
    List<Effect> effects = Deadlines.fireUntil(plan, ledger, clock(state, now));
    PlanTurn turn = new PlanTurn(plan, ledger, ledger.clock, command.actor().id());
    Settlement settlement = new Settlement(turn);
    try {
      CommandRouter.run(turn, command);
    } catch (RefusedException refused) {
      return refused.refusal();
    }
    effects.addAll(settlement.finish());
    return new StateChange(
        new PlanState(ledger), List.copyOf(effects), List.copyOf(turn.warnings), turn.pending);
  }

  /** Fires the deadlines due by now, in order, each stamped with its due time. */
  public static StateChange advance(Plan plan, PlanState state, Instant now) {
    PlanLedger ledger = state.ledger().copy();
    return change(ledger, Deadlines.fireUntil(plan, ledger, clock(state, now)));
  }

  /** When {@link #advance} next has something to do. */
  public static Optional<Instant> nextDeadline(PlanState state) {
    return Optional.ofNullable(Deadlines.next(state.ledger()));
  }

  /** Carries the running state over to a new version of its plan, unless that would strand some. */
  public static Outcome adopt(Plan old, Plan next, PlanState state, Instant now) {
    PlanLedger ledger = state.ledger().copy();
    List<Effect> effects = Deadlines.fireUntil(old, ledger, clock(state, now));
    try {
      effects.addAll(VersionAdoption.adopt(old, next, ledger, ledger.clock));
    } catch (RefusedException refused) {
      return refused.refusal();
    }
    effects.addAll(Deadlines.fireUntil(next, ledger, ledger.clock));
    return change(ledger, effects);
  }

  private static Instant clock(PlanState state, Instant now) {
    return now.isBefore(state.clock()) ? state.clock() : now.truncatedTo(ChronoUnit.MILLIS);
  }

  private static StateChange change(PlanLedger ledger, List<Effect> effects) {
    return new StateChange(new PlanState(ledger), List.copyOf(effects), List.of(), null);
  }
}
