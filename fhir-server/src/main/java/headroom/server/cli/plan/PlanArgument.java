package headroom.server.cli.plan;

import static java.util.Objects.requireNonNull;

import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.server.diversion.plans.UnknownFigures;
import headroom.server.support.Failure;
import java.nio.file.Path;
import picocli.CommandLine.Parameters;

/** The plan that a command works on. */
final class PlanArgument {
  @Parameters(
      index = "0",
      paramLabel = "PLAN",
      description = "A shipped plan's name, or a plan file.")
  private String nameOrFile = "";

  Plan load() {
    try {
      return UnknownFigures.refuse(Plans.load(nameOrFile), nameOrFile);
    } catch (InvalidFileException e) {
      throw new Failure(requireNonNull(e.getMessage()));
    }
  }

  /** The plan's name, or the full path of its file. */
  String seenFromAnywhere() {
    return Plans.shippedNames().contains(nameOrFile)
        ? nameOrFile
        : Path.of(nameOrFile).toAbsolutePath().toString();
  }
}
