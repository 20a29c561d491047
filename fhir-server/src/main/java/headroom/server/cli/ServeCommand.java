package headroom.server.cli;

import headroom.server.diversion.plans.StartingPlans;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code headroom serve}. */
@Command(name = "serve", description = "Runs the server: no sample data, and no settable clock.")
final class ServeCommand implements Callable<Integer> {
  @Mixin private ServerOptions server = new ServerOptions();

  @Option(
      names = "--plan",
      paramLabel = "NAME_OR_FILE",
      arity = "1..*",
      description =
          "Plans to load, each a shipped name or a YAML file. Plans that the database already holds run too.")
  private List<String> plans = new ArrayList<>();

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "The address to listen on; 0.0.0.0 for all (default: ${DEFAULT-VALUE}).")
  private String host = "127.0.0.1";

  @Option(
      names = "--allow-endpoint",
      paramLabel = "ENTRY",
      arity = "1..*",
      description =
          "Where subscriptions may send: https://host[:port][/path], https://*.domain, mailto:*@domain or loopback (default: nowhere).")
  private List<String> endpoints = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    if (!endpoints.isEmpty()) {
      server.set("headroom.delivery.allow", String.join(",", endpoints));
    }
    // Read now as well, so that a mistake in a plan is told at once and not after the start.
    plans.forEach(StartingPlans::check);
    return ServerOptions.run(
        server.launch(host, false, false, null, plans),
        node -> System.out.printf("Headroom is ready on port %d of %s.%n", node.port(), host));
  }
}
