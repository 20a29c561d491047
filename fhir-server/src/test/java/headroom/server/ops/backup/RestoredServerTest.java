package headroom.server.ops.backup;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.cli.ServerNode;
import headroom.server.storage.database.Database;
import headroom.server.support.Launch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Subscription;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * The life of a server on restored data: it serves, loses its database, and is stopped. The tests
 * run in order on one server, because a start takes longer than all of them together.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RestoredServerTest {
  private static final TestServer original = TestServer.shared();
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  @TempDir static Path folder;
  private static ServerNode node;
  private static String root;
  private static String databaseUrl;
  private static String subscription;
  private static String printed;

  @BeforeAll
  static void restoreAndStart() {
    original.reset(TestServer.START, "rhode-island");
    Declare.post(original, Declare.diverting("miriam")).expect(201);
    Declare.post(original, Declare.diverting("memorial")).expect(201);
    original
        .as("ehr-kent")
        .post("Observation", Beds.report("kent", Beds.NOON, "ed-available", 4))
        .expect(201);
    var request =
        new Subscription()
            .setStatus(Subscription.SubscriptionStatus.REQUESTED)
            .setReason("Modes")
            .setCriteria("Flag");
    request.getChannel().setType(Subscription.SubscriptionChannelType.WEBSOCKET);
    subscription = original.as("exchange").post("Subscription", request).id();

    Path file = folder.resolve("headroom.backup");
    Path data = folder.resolve("data");
    CommandResult.of("backup", file, "--data-dir", original.dataDir()).ok();
    printed = CommandResult.of("restore", file, "--data-dir", data).ok();

    node =
        ServerNode.start(
            new Launch(
                "127.0.0.1", 0, data, null, true, false, Instant.EPOCH, List.of(), Map.of(), null));
    root = "http://127.0.0.1:" + node.port();
    try (Database database = Database.attach(data, null)) {
      databaseUrl = database.url();
    }
  }

  @AfterAll
  static void stop() {
    node.close();
  }

  private static Client as(String login) {
    return Client.signedIn(root, login, original.secret(login));
  }

  @Test
  @Order(1)
  void itGivesTheSameAnswersToTheOldLogins() {
    Client admin = as("admin");
    for (String path :
        List.of(
            "Location/$capacity",
            "PlanDefinition/rhode-island/$situation",
            "Location?ed-status=diverting",
            "Location/miriam/_history",
            "Observation?_sort=-date",
            "Task?status=requested",
            "Subscription")) {
      assertThat(answer(admin, path))
          .as(path)
          .isEqualTo(answer(original.as("admin"), path))
          .hasSizeGreaterThan(500);
    }
    assertThat(printed).contains("Subscriptions restored: 1", "event numbers");
  }

  /** The answer without what differs between any two: the port, and a Bundle's own id and time. */
  private static String answer(Client client, String path) {
    var json = (ObjectNode) client.get(path).ok().json();
    json.remove(List.of("id", "meta", "timestamp"));
    return json.toString().replace(client.root(), "");
  }

  @Test
  @Order(2)
  void itTakesNewWritesAndThePlanGoesOnWhereItWas() {
    as("ehr-kent")
        .post("Observation", Beds.report("kent", TestServer.START, "ed-available", 9))
        .expect(201);
    as("ehr-fatima").post("Observation", Declare.diverting("fatima")).expect(201);

    Client exchange = as("exchange");
    assertThat(Beds.csv(exchange.get("Location/$capacity?_format=csv&facility=kent"), "value"))
        .containsExactly("9");
    assertThat(exchange.search(Flag.class, "status=active"))
        .extracting(flag -> flag.getCode().getCodingFirstRep().getCode())
        .containsExactly("all-accepting-north");
  }

  @Test
  @Order(3)
  void readinessFollowsTheDatabaseAndLivenessDoesNot() {
    var probe = new Client(root, Map.of());
    var cluster =
        JdbcClient.create(
            new DriverManagerDataSource(databaseUrl.replace("/postgres?", "/template1?")));
    probe.get("/actuator/health/readiness").expect(200);

    cluster.sql("alter database postgres allow_connections false").update();
    try {
      cluster
          .sql(
              "select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = 'postgres'")
          .query(row -> {});
      assertThat(probe.get("/actuator/health/readiness").expect(503).body())
          .isEqualTo("{\"status\":\"DOWN\"}");
      probe.get("/actuator/health/liveness").expect(200);
    } finally {
      cluster.sql("alter database postgres allow_connections true").update();
    }
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> probe.get("/actuator/health/readiness").status() == 200);
    await().untilAsserted(() -> as("exchange").get("Location/kent").expect(200));
  }

  @Test
  @Order(4)
  void aStopFinishesTheRequestInFlightAndWaitsForNoListener() throws Exception {
    Client hospital = as("ehr-kent");
    CompletableFuture<?> socketClosed = openWebsocket();
    Stream<String> events = openEventStream(hospital);
    var jdbc = JdbcClient.create(new DriverManagerDataSource(databaseUrl));
    var threads = Executors.newCachedThreadPool();

    try (Connection blocker = DriverManager.getConnection(databaseUrl);
        var sql = blocker.createStatement()) {
      blocker.setAutoCommit(false);
      sql.execute("lock capacity_report in share mode");
      var write =
          threads.submit(
              () ->
                  hospital.post(
                      "Observation", Beds.report("kent", TestServer.START, "ed-holding", 2)));
      await()
          .until(
              () ->
                  jdbc.sql("select exists (select from pg_locks where not granted)")
                      .query(Boolean.class)
                      .single());
      int port = node.port();
      var stopped = threads.submit(node::close);
      await().until(() -> !accepts(port));
      assertThat(write).isNotDone();
      blocker.rollback();

      write.get().expect(201);
      // Under the 20 s that the server would give a connection that held it up.
      stopped.get(15, SECONDS);
    } finally {
      threads.shutdown();
    }
    assertThat(socketClosed.get(15, SECONDS)).as("going away").isEqualTo(1001);
    // A stream that was cut, not ended, would throw here.
    assertThat(events.toList()).isNotEmpty();
    assertThatThrownBy(() -> DriverManager.getConnection(databaseUrl).close())
        .isInstanceOf(SQLException.class);
  }

  private static boolean accepts(int port) {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException refused) {
      return false;
    }
  }

  private static Stream<String> openEventStream(Client client) throws Exception {
    var request = HttpRequest.newBuilder(URI.create(root + "/live/changes"));
    client.headers().forEach(request::header);
    HttpResponse<Stream<String>> response =
        HTTP.send(request.build(), HttpResponse.BodyHandlers.ofLines());
    assertThat(response.statusCode()).isEqualTo(200);
    return response.body();
  }

  /** Binds a websocket, and returns its closing. */
  private static CompletableFuture<?> openWebsocket() throws Exception {
    Parameters token =
        as("exchange")
            .get("Subscription/" + subscription + "/$get-ws-binding-token")
            .ok()
            .resource(Parameters.class);
    var bound = new CompletableFuture<>();
    var closed = new CompletableFuture<>();
    var listener =
        new WebSocket.Listener() {
          @Override
          public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            bound.complete(text);
            socket.request(1);
            return null;
          }

          @Override
          public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            closed.complete(status);
            return null;
          }
        };
    HTTP.newWebSocketBuilder()
        .buildAsync(URI.create(token.getParameterValue("websocket-url").primitiveValue()), listener)
        .get()
        .sendText("bind-with-token " + token.getParameterValue("token").primitiveValue(), true)
        .get();
    bound.get(15, SECONDS);
    return closed;
  }
}
