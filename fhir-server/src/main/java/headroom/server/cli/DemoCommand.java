package headroom.server.cli;

import headroom.rules.language.Plans;
import headroom.server.support.Failure;
import headroom.server.support.Launch;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code headroom demo}. */
@Command(
    name = "demo",
    description = "Runs every shipped plan with sample logins and simulated traffic, on loopback.")
final class DemoCommand implements Callable<Integer> {
  private static final String LOOPBACK = "127.0.0.1";

  @Mixin private ServerOptions server = new ServerOptions();

  @Option(
      names = "--no-traffic",
      description = "Simulate nothing: every ED starts open, with no reports.")
  private boolean noTraffic;

  @Option(
      names = "--clock",
      paramLabel = "INSTANT",
      description = "Freeze the plan clock at this instant, until an admin calls $$advance-clock.")
  private @Nullable String clock;

  @Override
  public Integer call() throws InterruptedException {
    Launch launch = server.launch(LOOPBACK, true, !noTraffic, frozenAt(), Plans.shippedNames());
    return ServerOptions.run(
        launch,
        node ->
            System.out.printf(
                "The Headroom demo is ready. Its data is simulated.%n  Board:   http://%1$s:%2$d/%n  FHIR:    http://%1$s:%2$d/fhir%n  Secrets: %3$s%n",
                LOOPBACK, node.port(), launch.dataDir().resolve("credentials.json")));
  }

  private @Nullable Instant frozenAt() {
    try {
      return clock == null
          ? null
          : OffsetDateTime.parse(clock).toInstant().truncatedTo(ChronoUnit.MILLIS);
    } catch (DateTimeParseException e) {
      throw new Failure(
          "--clock needs a date, a time and an offset, such as 2027-01-12T13:00:00-05:00.", e);
    }
  }
}
