package headroom.server.plancli;

import static java.util.Objects.requireNonNull;

import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.server.Failure;
import picocli.CommandLine.Parameters;

/** The plan that a command works on. */
final class PlanArgument {
  @Parameters(
      index = "0",
      paramLabel = "PLAN",
      description = "A shipped plan's name, or a plan file.")
  private String nameOrFile = "";

  String name() {
    return nameOrFile;
  }

  Plan load() {
    try {
      return Plans.load(nameOrFile);
    } catch (InvalidFileException e) {
      throw new Failure(requireNonNull(e.getMessage()));
    }
  }
}
