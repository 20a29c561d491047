package headroom.server.cli;

import headroom.server.access.Scopes;
import headroom.server.login.Grant;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Option;

/** The options that say what a new login may do. Each may be repeated, or list several values. */
final class GrantOptions {
  @Option(
      names = "--role",
      required = true,
      split = ",",
      paramLabel = "ROLE",
      description =
          "hospital, ems, dispatcher, coordinator, health-department, exchange, admin, or an approver role of its plan.")
  private Set<String> roles = new TreeSet<>();

  @Option(
      names = "--facility",
      split = ",",
      paramLabel = "ID",
      description = "A facility that it acts for.")
  private Set<String> facilities = new TreeSet<>();

  @Option(
      names = "--plan",
      split = ",",
      paramLabel = "ID",
      description = "A plan in which its roles hold (default: those of its facilities).")
  private Set<String> plans = new TreeSet<>();

  @Option(
      names = "--scope",
      split = "[, ]+",
      splitSynopsisLabel = ",",
      paramLabel = "SCOPE",
      description = "A SMART scope to hold it to (default: " + Scopes.ALL + ").")
  private Set<String> scopes = new TreeSet<>();

  Grant grant() {
    return new Grant(roles, facilities, plans, scopes);
  }
}
