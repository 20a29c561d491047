package headroom.rules.audit;

import headroom.rules.values.Words;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The worst that a plan was found to do.
 *
 * @param answers how many destinations were asked for
 */
public record AuditReport(int answers, List<Finding> findings, List<Drives> drives) {

  /**
   * One thing that the plan can do.
   *
   * @param id by which a plan accepts it
   * @param unsafe it breaks the floor under every plan
   * @param accepted the plan's reason for living with it
   * @param scenario YAML that shows it, as an item of a file's list of scenarios
   */
  public record Finding(
      String id, boolean unsafe, @Nullable String accepted, String text, String scenario) {
    public boolean fails() {
      return unsafe && accepted == null;
    }

    /** The finding as one paragraph. */
    public String words() {
      return (fails() ? "UNSAFE: " : "")
          + text
          + (accepted == null ? "" : " Accepted: " + Words.sentence(accepted))
          + " ["
          + id
          + "]";
    }
  }

  /**
   * The longest drives of one kind of patient, in minutes. A detour is what a drive adds to that to
   * the nearest ED that could take them.
   */
  public record Drives(
      String patient, Worst drive, Worst detour, Worst driveAllOpen, Worst detourAllOpen) {}

  /** A number of minutes, and a scenario that shows it. */
  public record Worst(int minutes, String scenario) {}

  public boolean passes() {
    return findings.stream().noneMatch(Finding::fails);
  }

  /** A scenario file with the scenario of every finding and worst drive. */
  public String scenarios(String plan) {
    return "plan: '"
        + plan.replace("'", "''")
        + "'\nscenarios:\n"
        + Stream.concat(
                findings.stream().map(Finding::scenario),
                drives.stream()
                    .flatMap(
                        row ->
                            Stream.of(
                                row.drive(), row.detour(), row.driveAllOpen(), row.detourAllOpen()))
                    .map(Worst::scenario))
            .collect(Collectors.joining())
            .indent(2);
  }
}
