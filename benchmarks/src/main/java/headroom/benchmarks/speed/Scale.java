package headroom.benchmarks.speed;

import com.google.errorprone.annotations.FormatMethod;
import com.google.errorprone.annotations.FormatString;
import headroom.benchmarks.rig.HookReceiver;
import headroom.benchmarks.rig.Http;
import headroom.benchmarks.rig.Load;
import headroom.benchmarks.rig.Postgres;
import headroom.benchmarks.rig.RequestBodies;
import headroom.benchmarks.rig.Server;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures Headroom alone: a large state, a long history, many subscribers, and assignments. */
@Command(
    name = "scale",
    description = "Measures Headroom at the size of a state; about 12 minutes.")
public final class Scale implements Callable<Integer> {
  private static final int FACILITIES = 6000;
  private static final int SUBSCRIBERS = 200;
  private static final Duration WINDOW = Duration.ofSeconds(20);

  /** Until then the server is still compiling, and would seem to get faster with its history. */
  private static final Duration WARM_UP = Duration.ofSeconds(90);

  private static final int HISTORY_GROWTH = 4;

  @Option(
      names = "--minutes",
      description =
          "How long the 6,000 facilities report once a minute (default: ${DEFAULT-VALUE}).")
  private int minutes = 2;

  @Override
  public Integer call() throws IOException, SQLException, InterruptedException {
    try (var postgres = new Postgres()) {
      String database = postgres.createDatabase("scale");
      try (Server server = Server.headroom(postgres, "scale", database)) {
        server.start();
        RequestBodies.register(server.as("admin"), FACILITIES, Comparison.FACILITIES);
        System.out.println("| Measure | Result |\n|---|---|");
        everyMinute(server);
        history(server, database);
        assignments(server);
        fanOut(server);
        row("Peak resident memory", "%,d MB", server.peakResidentMegabytes());
      }
    }
    return 0;
  }

  private void everyMinute(Server server) {
    Http sender = server.as("health-department");
    Comparison.reports(sender, WARM_UP, FACILITIES);
    Load.Result paced =
        Load.paced(
            Comparison.CLIENTS,
            FACILITIES / 60,
            Duration.ofMinutes(minutes),
            number ->
                sender.post(
                    "Observation",
                    RequestBodies.report(
                        RequestBodies.facility(number % FACILITIES), number % 40)));
    row("6,000 facilities reporting once a minute: reply, median and p99", "%s", paced.spread());
    row(
        "Current capacity of all 6,000, median",
        "%,.0f ms",
        Load.times(1, 9, number -> sender.get("Location/$capacity")).millis(50));
  }

  /** The history is counted at the middle of each window of writes. */
  private static void history(Server server, String database) throws SQLException {
    Http sender = server.as("health-department");
    long small = measureAt(server, sender, database);
    long missing = HISTORY_GROWTH * small - stored(database);
    Load.times(
        Comparison.CLIENTS,
        Math.toIntExact(missing),
        number ->
            sender.post(
                "Observation",
                RequestBodies.report(RequestBodies.facility(number % FACILITIES), number % 40)));
    measureAt(server, sender, database);
  }

  private static long measureAt(Server server, Http sender, String database) throws SQLException {
    Postgres.execute(database, "checkpoint");
    double capacity = Comparison.capacity(server, sender).millis(50);
    long before = stored(database);
    Load.Result writes = Comparison.reports(sender, WINDOW, FACILITIES);
    long history = before + writes.count() / 2;
    row(
        String.format(
            Locale.ROOT, "With %,d reports stored: reports a second; capacity of 200", history),
        "%,.0f; %.1f ms",
        writes.perSecond(),
        capacity);
    return history;
  }

  private static long stored(String database) throws SQLException {
    return Postgres.number(
        database, "select count(*) from hfj_resource where res_type = 'Observation'");
  }

  private static void assignments(Server server) {
    RequestBodies.startRotation(server.as("dispatch-central-ohio"));
    Http crew = server.as("ems-central-ohio");
    Http dispatch = server.as("dispatch-central-ohio");
    int warmUp = 1000;
    Load.times(
        2,
        warmUp,
        number ->
            finish(
                dispatch, crew.post("Encounter/$request-destination", RequestBodies.run(number))));
    Load.Result runs =
        Load.paced(
            4,
            10,
            Duration.ofSeconds(30),
            number ->
                crew.post("Encounter/$request-destination", RequestBodies.run(warmUp + number)));
    row("Encounter to assignment Task at 10 a second, median and p99", "%s", runs.spread());
  }

  private static void finish(Http dispatch, String task) {
    dispatch.post(
        Http.parse(task).path("encounter").path("reference").asText() + "/$cancel",
        "{\"resourceType\":\"Parameters\"}");
  }

  private static void fanOut(Server server) throws IOException {
    var arrivals = new Arrivals();
    try (var receiver = new HookReceiver(arrivals::heard)) {
      Http exchange = server.as("exchange");
      Load.times(
          8,
          SUBSCRIBERS,
          number ->
              RequestBodies.subscribe(
                  exchange,
                  RequestBodies.topicSubscription(
                      "capacity", receiver.url("subscriber-" + number))));
      Http sender = server.as("health-department");
      arrivals.measure(sender, 5, Duration.ofSeconds(20), SUBSCRIBERS);
      for (int perSecond : List.of(1, 20)) {
        row(
            "Write to each of 200 subscribers at " + perSecond + " a second, median and p99",
            "%s",
            arrivals.measure(sender, perSecond, Duration.ofSeconds(20), SUBSCRIBERS).spread());
      }
    }
  }

  @FormatMethod
  private static void row(String name, @FormatString String format, Object... values) {
    System.out.println("| " + name + " | " + String.format(Locale.ROOT, format, values) + " |");
  }
}
