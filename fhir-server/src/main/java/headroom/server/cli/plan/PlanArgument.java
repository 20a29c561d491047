package headroom.server.cli.plan;

import static java.util.Objects.requireNonNull;

import headroom.rules.language.Plans;
import headroom.rules.language.RegisteredSite;
import headroom.rules.language.SiteWarnings;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.server.diversion.plans.UnknownFigures;
import headroom.server.support.Failure;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The plan that a command works on. */
final class PlanArgument {
  @Parameters(
      index = "0",
      paramLabel = "PLAN",
      description = "A shipped plan's name, or a plan file.")
  private String nameOrFile = "";

  @Mixin private RegisterOptions facilities = new RegisterOptions();

  @Spec(Spec.Target.MIXEE)
  private CommandSpec spec = CommandSpec.create();

  /** Reads the plan, and warns of what its facilities would duplicate. */
  Plan load() {
    Supplier<List<RegisteredSite>> register = facilities.register();
    try {
      Plan plan = UnknownFigures.refuse(Plans.load(nameOrFile, Path.of(""), register), nameOrFile);
      if (register != null) {
        PrintWriter err = spec.commandLine().getErr();
        SiteWarnings.of(plan, register.get())
            .forEach(warning -> err.println("Warning: " + warning));
        err.flush();
      }
      return plan;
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
