package headroom.rules.engine;

import headroom.rules.plan.Plan;
import java.time.Instant;
import java.util.Optional;

/** Changes the state of a plan. {@link Views} reads it. */
public final class Engine {
  private Engine() {}

  /** The state of a plan that begins now, with an effect for each status and each first duty. */
  public static Change start(Plan plan, Instant now) {
    throw new UnsupportedOperationException();
  }

  /** Fires the deadlines due by now, then carries out the command. */
  public static Outcome apply(Plan plan, State state, Command command, Instant now) {
    throw new UnsupportedOperationException();
  }

  /** Fires the deadlines due by now, in order, each stamped with its due time. */
  public static Change advance(Plan plan, State state, Instant now) {
    throw new UnsupportedOperationException();
  }

  /** When {@link #advance} next has something to do. */
  public static Optional<Instant> nextDeadline(State state) {
    throw new UnsupportedOperationException();
  }

  /** Carries the running state over to a new version of its plan, unless that would strand some. */
  public static Outcome adopt(Plan old, Plan next, State state, Instant now) {
    throw new UnsupportedOperationException();
  }
}
