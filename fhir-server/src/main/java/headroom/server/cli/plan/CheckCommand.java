package headroom.server.cli.plan;

import headroom.rules.language.PlainWords;
import headroom.rules.plan.Plan;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code plan check}. */
@Command(name = "check", description = "Validates a plan and prints its rules in plain words.")
final class CheckCommand implements Runnable {

  @Mixin private PlanArgument argument = new PlanArgument();
  @Spec private CommandSpec spec = CommandSpec.create();

  @Override
  public void run() {
    Plan plan = argument.load();
    PrintWriter out = spec.commandLine().getOut();
    out.println(plan.title() + " (" + plan.id() + "), in " + plan.zone());
    String section = "";
    for (PlainWords.Rule rule : PlainWords.of(plan)) {
      if (!rule.section().equals(section)) {
        section = rule.section();
        out.println();
        out.println(section);
      }
      Paragraphs.print(out, rule.text() + " [" + rule.id() + "]");
    }
    out.println();
    out.println("The plan is valid.");
    out.flush();
  }
}
