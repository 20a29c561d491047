package headroom.server;

import static java.util.Objects.requireNonNull;

import ca.uhn.fhir.jpa.util.MemoryCacheService;
import com.fasterxml.jackson.databind.ObjectMapper;
import headroom.rules.language.Plans;
import headroom.server.cli.ServerNode;
import headroom.server.diversion.plans.PlanLoader;
import headroom.server.storage.database.Database;
import headroom.server.support.Launch;
import headroom.subscriptions.Transactions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Parameters;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.util.FileSystemUtils;

/** A demo server on the embedded PostgreSQL, with a frozen plan clock, shared by the tests. */
public final class TestServer implements AutoCloseable {
  /**
   * Where the clock stands after {@link #reset(String, String...)} in most tests: 13:00 in New
   * York.
   */
  public static final String START = "2027-01-12T18:00:00Z";

  /** Tokens last five minutes, and the suite may last longer. */
  private static final Duration TOKEN_REUSE = Duration.ofMinutes(2);

  private final ServerNode node;
  private final Path dataDir;
  private final Path credentials;
  private final Map<String, Client> clients = new ConcurrentHashMap<>();
  private Instant clientsSince = Instant.now();

  private TestServer(String databaseUrl, Path credentials, Map<String, String> settings) {
    try {
      dataDir = Files.createTempDirectory("headroom-test");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    this.credentials = credentials == null ? dataDir.resolve("credentials.json") : credentials;
    node =
        ServerNode.start(
            new Launch(
                "127.0.0.1",
                0,
                dataDir,
                databaseUrl,
                true,
                false,
                Instant.EPOCH.plus(Duration.ofDays(365 * 50)),
                List.of(),
                settings,
                null));
  }

  /** Started on first use. If that fails, it is not tried again for every test. */
  private static final class Shared {
    static final TestServer SERVER;

    static {
      System.setProperty("headroom.debug", "true");
      SERVER = new TestServer(null, null, Map.of());
      Runtime.getRuntime().addShutdownHook(new Thread(SERVER::close));
    }
  }

  public static TestServer shared() {
    return Shared.SERVER;
  }

  /** Starts a second node on the same database. Close it when done. */
  public TestServer anotherNode() {
    return anotherNode(Map.of());
  }

  public TestServer anotherNode(Map<String, String> settings) {
    return new TestServer(bean(Database.class).url(), credentials, settings);
  }

  /** Empties the database of all but logins, sets the plan clock, and loads these shipped plans. */
  public TestServer reset(String now, String... plans) {
    JdbcClient jdbc = bean(JdbcClient.class);
    bean(Transactions.class)
        .execute(
            () -> {
              List<String> tables =
                  jdbc.sql(
                          """
          select tablename from pg_tables where schemaname = current_schema()
          and tablename !~ '^(access_|flyway_|deployment$|hfj_resource_type$)'
          order by tablename <> 'plan_state'""")
                      .query(String.class)
                      .list();
              // Switches off foreign keys and triggers; deleting a few rows is far quicker than
              // truncating.
              jdbc.sql(
                      "set local session_replication_role = replica;"
                          + tables.stream()
                              .map(table -> "delete from " + table + ";")
                              .collect(Collectors.joining()))
                  .update();
              jdbc.sql("update deployment set frozen_at = ?")
                  .param(OffsetDateTime.parse(now))
                  .update();
            });
    bean(MemoryCacheService.class).invalidateAllCaches();
    for (String plan : plans) {
      bean(PlanLoader.class).load(Plans.shipped(plan), null);
    }
    return this;
  }

  /** Moves the plan clock forward as an admin does, firing deadlines on the way. */
  public void advanceClock(String to) {
    var parameters = new Parameters().addParameter("to", new InstantType(to));
    as("admin").post("$advance-clock", parameters).ok();
  }

  /** A client with the token of one of the demo's logins. */
  public synchronized Client as(String login) {
    if (clientsSince.plus(TOKEN_REUSE).isBefore(Instant.now())) {
      clients.clear();
      clientsSince = Instant.now();
    }
    return clients.computeIfAbsent(login, id -> Client.signedIn(root(), id, secret(id)));
  }

  public Client anonymous() {
    return new Client(root(), Map.of());
  }

  public String secret(String login) {
    try {
      return requireNonNull(
              new ObjectMapper().readTree(credentials.toFile()).get(login),
              "No demo login " + login)
          .asText();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String root() {
    return "http://127.0.0.1:" + node.port();
  }

  public Path dataDir() {
    return dataDir;
  }

  public <T> T bean(Class<T> type) {
    return node.bean(type);
  }

  @Override
  public void close() {
    node.close();
    FileSystemUtils.deleteRecursively(dataDir.toFile());
  }
}
