package headroom.server.cli.plan;

import headroom.rules.plan.Plan;
import headroom.rules.replay.LogReplay;
import headroom.server.support.Failure;
import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.CsvWriter;
import headroom.server.support.tabular.MappingOptions;
import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.TableOptions;
import headroom.server.support.tabular.UnreadableException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code plan replay}. */
@Command(
    name = "replay",
    description =
        "Runs a log of statuses through a plan, and prints CSV of when its modes would have held.")
final class ReplayCommand implements Runnable {
  @Mixin private PlanArgument argument = new PlanArgument();

  @Parameters(
      index = "1",
      paramLabel = "LOG.csv",
      description =
          "Columns facility, status, start and end (or see --map), in the plan's local time.")
  private Path log = Path.of("");

  @Option(names = "--seconds", description = "Print times to the second, not the minute.")
  private boolean seconds;

  @Mixin private TableOptions options = new TableOptions();
  @Mixin private MappingOptions columns = new MappingOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public void run() {
    Plan plan = argument.load();
    PrintWriter err = spec.commandLine().getErr();
    LogReplay.Result result = LogReplay.run(plan, read(plan, err));
    result
        .skipped()
        .forEach(
            skipped ->
                err.println(
                    log
                        + ": row "
                        + skipped.row().number()
                        + " would have been refused: "
                        + skipped.reason()));
    err.flush();
    PrintWriter out = spec.commandLine().getOut();
    CsvWriter csv = new CsvWriter(out, "\n");
    csv.row("mode", "start", "end");
    result
        .spans()
        .forEach(span -> csv.row(span.mode(), local(plan, span.start()), local(plan, span.end())));
    out.flush();
  }

  private List<LogReplay.Row> read(Plan plan, PrintWriter err) {
    try {
      ColumnMapping mapping = columns.mapping();
      Table table = StatusLog.table(Table.bytes(log), options.options(), mapping);
      table.notes().forEach(note -> err.println(log + ": " + note));
      return StatusLog.rows(plan, table, mapping);
    } catch (UnreadableException e) {
      throw new Failure(log + ": " + e.getMessage());
    }
  }

  /** The wall-clock time, with its offset in the hour that daylight saving repeats. */
  private String local(Plan plan, @Nullable Instant instant) {
    if (instant == null) {
      return "";
    }
    ZonedDateTime time = instant.atZone(plan.zone());
    boolean repeated = plan.zone().getRules().getValidOffsets(time.toLocalDateTime()).size() > 1;
    return DateTimeFormatter.ofPattern(
            "uuuu-MM-dd'T'HH:mm" + (seconds ? ":ss" : "") + (repeated ? "xxx" : ""), Locale.ROOT)
        .format(time);
  }
}
