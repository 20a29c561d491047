package headroom.server.fhir.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.access.Samples;
import headroom.server.capacity.intake.Beds;
import headroom.server.login.TestLogins;
import headroom.server.storage.database.Database;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Organization;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** What clients see when they collide, when the database is away, and when a plan is a bomb. */
class ResilienceTest {
  private static TestServer server;
  private static Client admin;

  @BeforeAll
  static void start() {
    server = TestServer.shared().reset(TestServer.START, "rhode-island");
    admin = server.as("admin");
  }

  @Test
  void concurrentConditionalCreatesMakeOneResource() {
    var organization = new Organization();
    organization.addIdentifier().setSystem("urn:owners").setValue("one");
    String json = Client.json(organization);
    Client conditional = admin.with("If-None-Exist", "identifier=urn:owners|one");
    var threads = Executors.newFixedThreadPool(12);
    List<CompletableFuture<Reply>> sent =
        IntStream.range(0, 12)
            .mapToObj(
                index ->
                    CompletableFuture.supplyAsync(
                        () ->
                            index % 2 == 0
                                ? conditional.post("Organization", json)
                                : admin.put("Organization?identifier=urn:owners|one", json),
                        threads))
            .toList();
    List<Reply> replies = sent.stream().map(CompletableFuture::join).toList();
    threads.shutdown();

    assertThat(replies).extracting(Reply::status).containsOnly(200, 201).containsOnlyOnce(201);
    assertThat(replies.stream().map(Reply::id).distinct()).hasSize(1);
  }

  @Test
  void aWriteThatLosesADeadlockIsRunAgain() throws SQLException {
    String lock = "select pg_advisory_xact_lock(hashtextextended(?, 0))";
    Bundle both =
        Samples.bundle(
            Bundle.BundleType.TRANSACTION,
            "PUT",
            "Organization/a",
            new Organization().setName("A"),
            "PUT",
            "Organization/b",
            new Organization().setName("B"));
    try (Connection connection = DriverManager.getConnection(server.bean(Database.class).url())) {
      connection.setAutoCommit(false);
      JdbcClient rival = over(connection);
      // Whoever looks for the deadlock first loses it, and that must be the server.
      rival.sql("set deadlock_timeout = '30s'").update();
      rival.sql(lock).param("Organization/b").query(row -> {});
      var reply = CompletableFuture.supplyAsync(() -> admin.post("", both));
      await()
          .pollInterval(Duration.ofMillis(10))
          .until(
              () ->
                  rival
                      .sql(
                          "select count(*) > 0 from pg_locks where locktype = 'advisory' and not granted")
                      .query(Boolean.class)
                      .single());
      rival.sql(lock).param("Organization/a").query(row -> {});
      connection.commit();
      reply.join().expect(200);
    }
    assertThat(admin.search(Organization.class, "_id=a,b"))
        .extracting(stored -> stored.getMeta().getVersionId())
        .containsExactly("1", "1");
  }

  @Test
  void anOutageGives503AndTheServerRecoversByItself() throws SQLException {
    Client kent = server.as("ehr-kent");
    String report = Client.json(Beds.report("kent", Beds.NOON, "ed-available", 3));
    String name =
        server.bean(JdbcClient.class).sql("select current_database()").query(String.class).single();
    try (Connection connection =
        DriverManager.getConnection(
            server.bean(Database.class).url().replace("/" + name + "?", "/template1?"))) {
      JdbcClient operator = over(connection);
      operator.sql("alter database " + name + " allow_connections false").update();
      try {
        operator
            .sql("select pg_terminate_backend(pid) from pg_stat_activity where datname = ?")
            .param(name)
            .query(row -> {});
        var threads = Executors.newCachedThreadPool();
        List<CompletableFuture<Reply>> sent =
            Stream.<Supplier<Reply>>of(
                    () -> kent.post("Observation", report),
                    () -> kent.get("Location/$capacity"),
                    () -> kent.get("Location"),
                    () -> TestLogins.askToken(server, "ehr-kent", server.secret("ehr-kent"), ""))
                .map(request -> CompletableFuture.supplyAsync(request, threads))
                .toList();
        threads.shutdown();
        sent.forEach(
            reply -> assertThat(reply.join().expect(503).header("Retry-After")).isNotNull());
      } finally {
        operator.sql("alter database " + name + " allow_connections true").update();
      }
    }
    await()
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(() -> kent.post("Observation", report).expect(201));
  }

  @Test
  void aPlanThatIsAnAliasBombIsRefused() {
    String bomb =
        "a0: &a0 [x, x]\n"
            + IntStream.range(1, 40)
                .mapToObj(level -> "a%1$d: &a%1$d [*a%2$d, *a%2$d]\n".formatted(level, level - 1))
                .collect(Collectors.joining());
    Reply reply = admin.send("POST", "PlanDefinition/$load", "application/yaml", bomb);
    assertThat(reply.status()).isIn(400, 422);
    assertThat(reply.problem()).containsIgnoringCase("alias");
  }

  private static JdbcClient over(Connection connection) {
    return JdbcClient.create(new SingleConnectionDataSource(connection, true));
  }
}
