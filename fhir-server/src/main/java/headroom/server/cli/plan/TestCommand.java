package headroom.server.cli.plan;

import static java.util.Objects.requireNonNull;

import headroom.rules.language.RegisteredSite;
import headroom.rules.scenario.Scenario;
import headroom.rules.scenario.Scenarios;
import headroom.rules.yaml.InvalidFileException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code plan test}. */
@Command(name = "test", description = "Runs scenarios on the engine. Exits with 1 if any fails.")
final class TestCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "SCENARIOS.yaml",
      description = "Scenario files. One that cannot be read counts as one failure.")
  private List<Path> files = List.of();

  @Mixin private RegisterOptions facilities = new RegisterOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    PrintWriter out = spec.commandLine().getOut();
    Supplier<List<RegisteredSite>> register = facilities.register();
    int passed = 0;
    int failed = 0;
    for (Path file : files) {
      try {
        for (Scenario scenario : Scenarios.read(file, register)) {
          Optional<String> failure = scenario.run();
          if (failure.isPresent()) {
            failed++;
            out.print("FAIL " + scenario + "\n" + failure.get().indent(5));
          } else {
            passed++;
            out.println("ok   " + scenario);
          }
        }
      } catch (InvalidFileException e) {
        failed++;
        out.print("FAIL " + file + "\n" + requireNonNull(e.getMessage()).indent(5));
      }
    }
    out.println(passed + " passed, " + failed + " failed");
    out.flush();
    return failed == 0 ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
