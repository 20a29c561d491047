package headroom.rules.engine;

import java.time.Instant;

/** Everything that a running plan remembers. Immutable, so it may be cached and shared. */
public final class State {
  private final Ledger ledger;

  State(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * Reads what {@link #toJson()} wrote, in this release or an earlier one.
   *
   * @throws IllegalArgumentException if the text is damaged, or a later release wrote it
   */
  public static State fromJson(String json) {
    return new State(StateJson.read(json));
  }

  /** The stored form. The order of its keys matters, so it must be kept as text. */
  public String toJson() {
    return StateJson.write(ledger);
  }

  /** The instant of the latest command or deadline. */
  public Instant clock() {
    return ledger.clock;
  }

  /** For reading only. */
  Ledger ledger() {
    return ledger;
  }
}
