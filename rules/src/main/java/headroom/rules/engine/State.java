package headroom.rules.engine;

import java.time.Instant;

/** Everything that a running plan remembers. Immutable, so it may be cached and shared. */
public final class State {
  private State() {}

  /** Reads what {@link #toJson()} wrote, in this release or an earlier one. */
  public static State fromJson(String json) {
    throw new UnsupportedOperationException();
  }

  public String toJson() {
    throw new UnsupportedOperationException();
  }

  /** The instant of the latest command or deadline. */
  public Instant clock() {
    throw new UnsupportedOperationException();
  }
}
