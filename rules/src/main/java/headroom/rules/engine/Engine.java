package headroom.rules.engine;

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
  public static Change start(Plan plan, Instant now) {
    Ledger ledger = new Ledger();
    ledger.format = StateJson.FORMAT;
    return change(ledger, Adoption.start(plan, ledger, now.truncatedTo(ChronoUnit.MILLIS)));
  }

  /** Fires the deadlines due by now, then carries out the command. */
  public static Outcome apply(Plan plan, State state, Command command, Instant now) {
    Ledger ledger = state.ledger().copy();
    List<Effect> effects = Deadlines.fireUntil(plan, ledger, clock(state, now));
    Turn turn = new Turn(plan, ledger, ledger.clock, command.actor().id());
    try {
      Commands.run(turn, command);
    } catch (RefusedException refused) {
      return refused.refusal();
    }
    effects.addAll(turn.finish());
    return new Change(
        new State(ledger), List.copyOf(effects), List.copyOf(turn.warnings), turn.pending);
  }

  /** Fires the deadlines due by now, in order, each stamped with its due time. */
  public static Change advance(Plan plan, State state, Instant now) {
    Ledger ledger = state.ledger().copy();
    return change(ledger, Deadlines.fireUntil(plan, ledger, clock(state, now)));
  }

  /** When {@link #advance} next has something to do. */
  public static Optional<Instant> nextDeadline(State state) {
    return Optional.ofNullable(Deadlines.next(state.ledger()));
  }

  /** Carries the running state over to a new version of its plan, unless that would strand some. */
  public static Outcome adopt(Plan old, Plan next, State state, Instant now) {
    Ledger ledger = state.ledger().copy();
    List<Effect> effects = Deadlines.fireUntil(old, ledger, clock(state, now));
    try {
      effects.addAll(Adoption.adopt(old, next, ledger, ledger.clock));
    } catch (RefusedException refused) {
      return refused.refusal();
    }
    effects.addAll(Deadlines.fireUntil(next, ledger, ledger.clock));
    return change(ledger, effects);
  }

  private static Instant clock(State state, Instant now) {
    return now.isBefore(state.clock()) ? state.clock() : now.truncatedTo(ChronoUnit.MILLIS);
  }

  private static Change change(Ledger ledger, List<Effect> effects) {
    return new Change(new State(ledger), List.copyOf(effects), List.of(), null);
  }
}
