package headroom.server.cli.plan;

import headroom.rules.language.RegisteredSite;
import headroom.rules.language.StarterPlan;
import headroom.rules.plan.Plan;
import headroom.rules.yaml.InvalidFileException;
import headroom.server.capacity.imports.UsStates;
import headroom.server.support.Failure;
import headroom.server.support.tabular.MappingOptions;
import headroom.server.support.tabular.TableOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code plan init}. */
@Command(
    name = "init",
    description =
        "Writes a commented starter plan from a facility list, or from a server's facilities.")
final class InitCommand implements Runnable {
  @Parameters(paramLabel = "ID", description = "The new plan's id, such as river-valley.")
  private String id = "";

  @Option(
      names = "--zone",
      required = true,
      paramLabel = "ZONE",
      description = "The region's time zone, such as America/Denver.")
  private ZoneId zone = ZoneOffset.UTC;

  @Option(
      names = "--title",
      paramLabel = "TEXT",
      description = "The plan's title (default: its id).")
  private @Nullable String title;

  @Option(
      names = "--state",
      split = ",",
      paramLabel = "STATE",
      description = "Take only the facilities of these states.")
  private List<String> states = new ArrayList<>();

  @Option(
      names = "--county",
      split = ",",
      paramLabel = "COUNTY",
      description = "Take only the facilities of these counties.")
  private List<String> counties = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The file to write, which must be new (default: ID.yaml).")
  private @Nullable Path out;

  @Mixin private RegisterOptions facilities = new RegisterOptions();
  @Mixin private MappingOptions columns = new MappingOptions();
  @Mixin private TableOptions table = new TableOptions();
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public void run() {
    Supplier<List<RegisteredSite>> register = facilities.register(table.options(), columns);
    if (register == null) {
      throw new Failure(
          "Say where the facilities are, with --facilities LIST, --data-dir or --database-url.");
    }
    Plan plan;
    try {
      List<RegisteredSite> sites = register.get();
      List<String> codes =
          states.stream()
              .map(
                  state ->
                      sites.stream().anyMatch(site -> state.equalsIgnoreCase(site.state()))
                          ? state
                          : UsStates.code(state))
              .toList();
      plan =
          new StarterPlan(id, Objects.requireNonNullElse(title, id), zone, codes, counties)
              .of(sites);
    } catch (InvalidFileException e) {
      throw new Failure(String.valueOf(e.getMessage()), e);
    }
    Path file = Objects.requireNonNullElse(out, Path.of(id + ".yaml"));
    try {
      Files.writeString(file, plan.text(), StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new Failure(file + " exists already; move it, or pass another --out.", e);
    } catch (IOException e) {
      throw new Failure(
          "Cannot write " + file + "; check that its folder exists and may be written to.", e);
    }
    PrintWriter printed = spec.commandLine().getOut();
    printed.printf(
        "Wrote %s, with %d of the facilities as EDs. Read its comments, then run: headroom plan check %s%n",
        file, plan.eds().size(), file);
    printed.flush();
  }
}
