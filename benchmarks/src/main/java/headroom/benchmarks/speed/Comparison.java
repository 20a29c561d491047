package headroom.benchmarks.speed;

import headroom.benchmarks.rig.HookReceiver;
import headroom.benchmarks.rig.Http;
import headroom.benchmarks.rig.Load;
import headroom.benchmarks.rig.Postgres;
import headroom.benchmarks.rig.RequestBodies;
import headroom.benchmarks.rig.Server;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs stock HAPI and then Headroom through the same requests, on one PostgreSQL. */
@Command(name = "compare", description = "Measures Headroom beside stock HAPI; about 15 minutes.")
public final class Comparison implements Callable<Integer> {
  static final int FACILITIES = 200;
  static final int CLIENTS = 8;

  private static final int SUBSCRIBED_WRITES_PER_SECOND = 20;

  /** One start can differ from the next by a second, so the median of these counts. */
  private static final int STARTS = 3;

  private record Measured(
      double reportsPerSecond,
      Load.Result notified,
      double capacityMillis,
      double startSeconds,
      long megabytes,
      long bytesPerReport) {}

  /** Which of the two to measure. */
  enum Side {
    stock,
    headroom
  }

  @Option(
      names = "--warm-up",
      description = "Seconds of full load before measuring (default: ${DEFAULT-VALUE}).")
  private int warmUpSeconds = 180;

  @Option(
      names = "--seconds",
      description = "The length of each measurement (default: ${DEFAULT-VALUE}).")
  private int seconds = 60;

  @Option(names = "--only", description = "Measure one side alone: ${COMPLETION-CANDIDATES}.")
  private @Nullable Side only;

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    List<Measured> results = new ArrayList<>();
    try (var postgres = new Postgres()) {
      for (Side side : only == null ? List.of(Side.values()) : List.of(only)) {
        String database = postgres.createDatabase(side.name());
        if (side == Side.stock) {
          Postgres.createHapiSchema(database);
        }
        try (Server server =
            side == Side.stock
                ? Server.stock(database)
                : Server.headroom(postgres, "headroom", database)) {
          results.add(measure(server, database));
        }
      }
    }
    System.out.println(
        only == null
            ? "| Measure | Stock HAPI | Headroom | Times better |\n|---|---|---|---|"
            : "| Measure | " + only + " |\n|---|---|");
    row(
        results,
        "Reports of six counts a second, 8 clients",
        "%,.0f",
        Measured::reportsPerSecond,
        true);
    row(
        results,
        "Write to subscriber, median",
        "%,.1f ms",
        one -> one.notified().millis(50),
        false);
    row(results, "Write to subscriber, p99", "%,.1f ms", one -> one.notified().millis(99), false);
    row(results, "Current capacity of 200 facilities", "%,.1f ms", Measured::capacityMillis, false);
    row(results, "Second start, to first answer", "%.1f s", Measured::startSeconds, false);
    row(results, "Peak resident memory", "%,.0f MB", Measured::megabytes, false);
    row(results, "Bytes stored per report", "%,.0f", Measured::bytesPerReport, false);
    return 0;
  }

  private Measured measure(Server server, String database)
      throws IOException, SQLException, InterruptedException {
    server.start();
    RequestBodies.register(server.as("admin"), FACILITIES, FACILITIES);
    List<Duration> starts = new ArrayList<>();
    for (int i = 0; i < STARTS; i++) {
      server.stop();
      starts.add(server.start());
    }
    Duration start = starts.stream().sorted().toList().get(STARTS / 2);

    Http sender = server.as("health-department");
    long emptySize = size(database);
    long warmUp = reports(sender, Duration.ofSeconds(warmUpSeconds), FACILITIES).count();
    Load.Result writes = reports(sender, Duration.ofSeconds(seconds), FACILITIES);
    long megabytes = server.peakResidentMegabytes();
    long bytes = (size(database) - emptySize) / (warmUp + writes.count());

    // Both get fresh statistics, as autovacuum would give them within a minute.
    Postgres.execute(database, "analyze");
    double capacity = capacity(server, sender).millis(50);

    var arrivals = new Arrivals();
    try (var receiver = new HookReceiver(arrivals::heard)) {
      String endpoint = receiver.url("one");
      RequestBodies.subscribe(
          server.as("exchange"),
          server.isHeadroom()
              ? RequestBodies.topicSubscription("capacity", endpoint)
              : RequestBodies.criteriaSubscription(endpoint));
      // Stock HAPI shows a subscription as active some seconds before it matches anything.
      Thread.sleep(Duration.ofSeconds(server.isHeadroom() ? 0 : 15).toMillis());
      arrivals.measure(sender, SUBSCRIBED_WRITES_PER_SECOND, Duration.ofSeconds(seconds / 2), 1);
      Load.Result notified =
          arrivals.measure(sender, SUBSCRIBED_WRITES_PER_SECOND, Duration.ofSeconds(seconds), 1);
      return new Measured(
          writes.perSecond(), notified, capacity, start.toMillis() / 1000.0, megabytes, bytes);
    }
  }

  static Load.Result reports(Http sender, Duration time, int facilities) {
    return Load.flatOut(
        CLIENTS,
        time,
        number ->
            sender.post(
                "Observation",
                RequestBodies.report(RequestBodies.facility(number % facilities), number % 40)));
  }

  /** Every figure of the 200 facilities: one call on Headroom, a search for each on stock HAPI. */
  static Load.Result capacity(Server server, Http reader) {
    IntConsumer question =
        server.isHeadroom()
            ? number -> reader.get("Location/$capacity?state=" + RequestBodies.STATE)
            : number ->
                IntStream.range(0, FACILITIES)
                    .forEach(
                        facility ->
                            reader.get(
                                "Observation?subject=Location/"
                                    + RequestBodies.facility(facility)
                                    + "&code=capacity-report&_sort=-date&_count=1"));
    Load.flatOut(1, Duration.ofSeconds(10), question);
    return Load.flatOut(1, Duration.ofSeconds(10), question);
  }

  private static long size(String database) throws SQLException {
    return Postgres.number(database, "select pg_database_size(current_database())");
  }

  private static void row(
      List<Measured> results,
      String name,
      String format,
      ToDoubleFunction<Measured> figure,
      boolean moreIsBetter) {
    double[] values = results.stream().mapToDouble(figure).toArray();
    String cells =
        Arrays.stream(values)
            .mapToObj(value -> String.format(Locale.ROOT, format, value))
            .collect(Collectors.joining(" | "));
    String ratio =
        values.length < 2
            ? ""
            : String.format(
                Locale.ROOT,
                " | %.1f",
                moreIsBetter ? values[1] / values[0] : values[0] / values[1]);
    System.out.println("| " + name + " | " + cells + ratio + " |");
  }
}
