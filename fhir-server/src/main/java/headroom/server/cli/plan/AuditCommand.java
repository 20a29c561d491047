package headroom.server.cli.plan;

import headroom.rules.audit.AuditReport;
import headroom.rules.audit.PlanAudit;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.server.support.Failure;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code plan audit}. */
@Command(
    name = "audit",
    description =
        "Finds the worst that a plan can do to a patient. Exits with 1 if that is unsafe.")
final class AuditCommand implements Callable<Integer> {
  private static final String ROW = "  %-40s %8s %8s %10s %8s%n";

  @Mixin private PlanArgument argument = new PlanArgument();

  @Option(
      names = "--scenarios",
      paramLabel = "FILE",
      description = "Writes the scenario of every finding and longest drive, for 'plan test'.")
  private @Nullable Path scenarios;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public Integer call() {
    // Its scenarios must name facilities as 'plan test' does.
    Plan plan = Plans.underOwnKeys(argument.load());
    AuditReport report = PlanAudit.of(plan);
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        Locale.US,
        "%s (%s): %,d answers examined%n%nFindings%n",
        plan.title(),
        plan.id(),
        report.answers());
    for (AuditReport.Finding finding : report.findings()) {
      Paragraphs.print(out, finding.words());
      out.println(finding.scenario().indent(6));
    }
    out.println(
        "Longest drives, in minutes. A detour is the part beyond the nearest ED that could take the patient.");
    out.printf(ROW, "", "All open", "", "At worst", "");
    out.printf(ROW, "Patient", "Drive", "Detour", "Drive", "Detour");
    report
        .drives()
        .forEach(
            row ->
                out.printf(
                    ROW,
                    row.patient(),
                    row.driveAllOpen().minutes(),
                    row.detourAllOpen().minutes(),
                    row.drive().minutes(),
                    row.detour().minutes()));
    out.println();
    plan.acceptedFindings().keySet().stream()
        .filter(id -> report.findings().stream().noneMatch(finding -> finding.id().equals(id)))
        .forEach(id -> out.println("The plan accepts '" + id + "', which was not found."));
    if (scenarios != null) {
      write(report, scenarios);
    }
    out.println(
        report.passes()
            ? "The plan passes."
            : "The plan fails. Mend each unsafe finding, or give its id and a reason under 'accepted-findings'.");
    out.flush();
    return report.passes() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void write(AuditReport report, Path file) {
    try {
      Files.writeString(file, report.scenarios(argument.seenFromAnywhere()));
    } catch (IOException e) {
      throw new Failure(
          "Cannot write " + file + "; check that its folder exists and may be written.", e);
    }
  }
}
