package headroom.rules.language;

import headroom.rules.plan.Plan;
import java.util.List;

/** Loads plans. Each method throws {@link InvalidFileException}, with every problem it found. */
public final class Plans {
  private Plans() {}

  /** The names of the plans packed into the jar. */
  public static List<String> shippedNames() {
    return List.of(
        "central-california",
        "central-ohio",
        "johnson-county",
        "north-carolina",
        "rhode-island",
        "san-francisco");
  }

  public static Plan shipped(String name) {
    throw new UnsupportedOperationException();
  }

  /** A shipped plan by its name, or else the plan in a file. */
  public static Plan load(String nameOrFile) {
    throw new UnsupportedOperationException();
  }

  public static Plan parse(String file, String text) {
    throw new UnsupportedOperationException();
  }

  public static Plan parse(String file, byte[] content) {
    throw new UnsupportedOperationException();
  }
}
