package headroom.benchmarks.speed;

import headroom.benchmarks.rig.HookReceiver;
import headroom.benchmarks.rig.Http;
import headroom.benchmarks.rig.Load;
import headroom.benchmarks.rig.Postgres;
import headroom.benchmarks.rig.RequestBodies;
import headroom.benchmarks.rig.Server;
import headroom.benchmarks.stock.Tuning;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Runs HAPI, stock and tuned, then release 1.0.0 and this build through the same requests, on one
 * PostgreSQL.
 */
@Command(
    name = "compare",
    description = "Measures Headroom beside HAPI and its own first release; about 30 minutes.")
public final class Comparison implements Callable<Integer> {
  static final int FACILITIES = 200;
  static final int CLIENTS = 8;

  private static final int SUBSCRIBED_WRITES_PER_SECOND = 20;

  /** One start can differ from the next by a second, so the median of these counts. */
  private static final int STARTS = 3;

  private static final int BUSY_WRITES_PER_SECOND = 200;

  /**
   * The warm-up has no subscriber, so delivery is compiled during this time. It is measured apart.
   */
  private static final Duration FIRST_DELIVERIES = Duration.ofSeconds(40);

  /** What the writes at full load showed. The times are those of the processors, for one report. */
  private record Writes(
      double perSecond,
      double serverMillis,
      double postgresMillis,
      long megabytes,
      long bytesEach) {}

  private record Measured(
      Writes writes,
      Load.Result notifiedAtFirst,
      Load.Result notified,
      Load.Result notifiedWhenBusy,
      double capacityMillis,
      double startSeconds) {}

  /** What can be measured. */
  enum Side {
    stock("Stock HAPI"),
    tuned("Tuned HAPI"),
    release("Headroom 1.0.0"),
    headroom("Headroom");
    private final String title;

    Side(String title) {
      this.title = title;
    }
  }

  @Option(
      names = "--warm-up",
      description = "Seconds of full load before measuring (default: ${DEFAULT-VALUE}).")
  private int warmUpSeconds = 180;

  @Option(
      names = "--seconds",
      description = "The length of each measurement (default: ${DEFAULT-VALUE}).")
  private int seconds = 60;

  @Option(
      names = "--only",
      split = ",",
      description = "Measure only these: ${COMPLETION-CANDIDATES}.")
  private List<Side> only = List.of();

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    List<Side> sides = only.isEmpty() ? List.of(Side.values()) : only;
    List<Measured> results = new ArrayList<>();
    try (var postgres = new Postgres()) {
      for (Side side : sides) {
        String database = postgres.createDatabase(side.name() + "_side");
        try (Server server = prepare(side, postgres, database)) {
          results.add(measure(server, postgres, database));
        }
        // Or its vacuuming would be charged to the next.
        postgres.dropDatabase(side.name() + "_side");
        print(sides.subList(0, results.size()), results);
      }
    }
    return 0;
  }

  /** The table so far. It gains a column every few minutes. */
  private static void print(List<Side> sides, List<Measured> results) {
    System.out.println(
        sides.stream()
            .map(side -> side.title)
            .collect(
                Collectors.joining(
                    " | ", "| Measure | ", " |\n|" + "---|".repeat(sides.size() + 1))));
    row(
        results,
        "Reports of six counts a second, 8 clients",
        "%,.0f",
        one -> one.writes().perSecond());
    row(
        results,
        "Processor time of a report, in the server",
        "%.2f ms",
        one -> one.writes().serverMillis());
    row(
        results,
        "Processor time of a report, in PostgreSQL",
        "%.2f ms",
        one -> one.writes().postgresMillis());
    row(results, "Bytes stored per report", "%,.0f", one -> one.writes().bytesEach());
    row(results, "Write to subscriber, median", "%,.1f ms", one -> one.notified().millis(50));
    row(results, "Write to subscriber, p99", "%,.1f ms", one -> one.notified().millis(99));
    row(
        results,
        "The same with no batches at 200 a second, median",
        "%,.1f ms",
        one -> one.notifiedWhenBusy().millis(50));
    row(
        results,
        "The same with no batches at 200 a second, p99",
        "%,.1f ms",
        one -> one.notifiedWhenBusy().millis(99));
    row(
        results,
        "The same in a process's first 40 s of deliveries, p99",
        "%,.1f ms",
        one -> one.notifiedAtFirst().millis(99));
    row(results, "Current capacity of 200 facilities", "%,.1f ms", Measured::capacityMillis);
    row(results, "Second start, to first answer", "%.1f s", Measured::startSeconds);
    row(results, "Peak resident memory", "%,.0f MB", one -> one.writes().megabytes());
    System.out.println();
  }

  /** The side's server, started on a database with the facilities. */
  private static Server prepare(Side side, Postgres postgres, String database)
      throws IOException, SQLException, InterruptedException {
    Server server =
        switch (side) {
          case stock, tuned -> {
            Postgres.createHapiSchema(database);
            yield Server.hapi(database, side == Side.tuned);
          }
          case release -> Server.firstRelease(postgres, database);
          case headroom -> Server.headroom(postgres, "headroom", database);
        };
    server.start();
    if (side == Side.tuned) {
      Tuning.searchParameters()
          .forEach(parameter -> server.as("admin").post("SearchParameter", parameter));
    }
    RequestBodies.register(server.as("admin"), FACILITIES, FACILITIES);
    return server;
  }

  private Measured measure(Server server, Postgres postgres, String database)
      throws IOException, SQLException, InterruptedException {
    List<Duration> starts = new ArrayList<>();
    for (int i = 0; i < STARTS; i++) {
      server.stop();
      starts.add(server.start());
    }
    Duration start = starts.stream().sorted().toList().get(STARTS / 2);
    Writes writes = writes(server, postgres, database);
    // Each gets fresh statistics, as autovacuum would give them within a minute.
    Postgres.execute(database, "analyze");
    Http sender = server.as("health-department");
    double capacity = capacity(server, sender).millis(50);
    var arrivals = new Arrivals();
    try (var receiver = new HookReceiver(arrivals::heard)) {
      String endpoint = receiver.url("one");
      RequestBodies.subscribe(
          server.as("exchange"),
          server.isHeadroom()
              ? RequestBodies.topicSubscription("capacity", endpoint, 1)
              : RequestBodies.criteriaSubscription(endpoint));
      // HAPI shows a subscription as active some seconds before it matches anything.
      Thread.sleep(Duration.ofSeconds(server.isHeadroom() ? 0 : 15).toMillis());
      Duration half = Duration.ofSeconds(seconds / 2);
      return new Measured(
          writes,
          arrivals.measure(sender, BUSY_WRITES_PER_SECOND, FIRST_DELIVERIES, 1),
          arrivals.measure(sender, SUBSCRIBED_WRITES_PER_SECOND, half, 1),
          arrivals.measure(sender, BUSY_WRITES_PER_SECOND, half, 1),
          capacity,
          start.toMillis() / 1000.0);
    }
  }

  private Writes writes(Server server, Postgres postgres, String database)
      throws IOException, SQLException {
    Http sender = server.as("health-department");
    long emptySize = size(database);
    long warmUp = reports(sender, Duration.ofSeconds(warmUpSeconds), FACILITIES).count();
    Duration serverBefore = server.processorTime();
    Duration postgresBefore = postgres.processorTime();
    Load.Result writes = reports(sender, Duration.ofSeconds(seconds), FACILITIES);
    double count = (double) writes.count();
    return new Writes(
        writes.perSecond(),
        server.processorTime().minus(serverBefore).toMillis() / count,
        postgres.processorTime().minus(postgresBefore).toMillis() / count,
        server.peakResidentMegabytes(),
        (size(database) - emptySize) / (warmUp + writes.count()));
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
      List<Measured> results, String name, String format, ToDoubleFunction<Measured> figure) {
    System.out.println(
        results.stream()
            .map(one -> String.format(Locale.ROOT, format, figure.applyAsDouble(one)))
            .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
  }
}
