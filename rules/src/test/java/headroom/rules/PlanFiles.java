package headroom.rules;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The plans in the source tree, shipped and example. */
public final class PlanFiles {
  public static final Path ROOT = Path.of(System.getProperty("headroom.root"));

  private PlanFiles() {}

  public static List<Path> all() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve("plans"))) {
      return files
          .filter(
              file ->
                  file.toString().endsWith(".yaml") && !file.toString().endsWith(".scenarios.yaml"))
          .sorted()
          .toList();
    }
  }

  /** A shipped plan with one piece of its text replaced. */
  public static Plan edited(String name, String from, String to) {
    String text = Plans.shipped(name).text();
    assertThat(text).contains(from);
    return Plans.parse("plan.yaml", text.replace(from, to));
  }
}
