package headroom.rules.scenario;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A step did not go as its scenario says. */
final class Mismatch extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Mismatch(String expected, String found) {
    super("  expected: " + expected + "\n  found:    " + found, null, false, false);
  }

  /** Throws unless the values print alike. An absent value prints as {@code none}. */
  static void check(String what, @Nullable Object expected, @Nullable Object found) {
    String wanted = Objects.toString(expected, "none");
    String actual = Objects.toString(found, "none");
    if (!wanted.equals(actual)) {
      throw new Mismatch(what + ": " + wanted, what + ": " + actual);
    }
  }
}
