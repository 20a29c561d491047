package headroom.server.login.token;

import static headroom.server.login.TestLogins.askToken;
import static headroom.server.login.TestLogins.bearing;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.access.Scopes;
import headroom.server.login.Callers;
import headroom.server.login.Logins;
import headroom.server.login.TestLogins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TokenTest {
  private final TestServer server = TestServer.shared();

  @ParameterizedTest
  @ValueSource(
      strings = {"metadata", ".well-known/smart-configuration", "/actuator/health/readiness"})
  void metadataDiscoveryAndHealthNeedNoToken(String path) {
    assertThat(server.anonymous().get(path).expect(200).header("Content-Security-Policy"))
        .contains("default-src 'none'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Location",
        "Location/$capacity",
        "CodeSystem",
        "",
        "/actuator/prometheus",
        "/nowhere",
        "metadata/../Location",
        "/board/../fhir/Location",
        "/board/%2e%2e/fhir/Location",
        "/crew/..;/fhir/Location"
      })
  void everythingElseNeedsOne(String path) {
    Reply reply = server.anonymous().get(path).expect(401);
    assertThat(reply.problem()).contains("bearer token");
    assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
    assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
  }

  @Test
  void aSecretBuysFiveMinutesOfAllTheClientsScopes() {
    Reply reply = askToken(server, "exchange", server.secret("exchange"), "").expect(200);
    assertThat(reply.json().path("expires_in").asInt()).isEqualTo(300);
    assertThat(reply.json().path("scope").asText()).isEqualTo("system/*.cruds");
    assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
    assertThat(bearing(server, reply).get("Location").expect(200).header("Set-Cookie")).isNull();
    askToken(server.anonymous(), "client_id=exchange&client_secret=" + server.secret("exchange"))
        .expect(200);
  }

  @Test
  void aWrongSecretAndAnUnknownClientLookAlike() {
    Reply wrong = askToken(server, "exchange", server.secret("admin"), "").expect(401);
    assertThat(wrong.json().path("error").asText()).isEqualTo("invalid_client");
    assertThat(askToken(server, "nobody", "secret", "").expect(401).body()).isEqualTo(wrong.body());
    askToken(server.anonymous(), "").expect(401);
    askToken(server.anonymous(), "client_id=a%00b&client_secret=x").expect(401);
    assertThat(
            server
                .anonymous()
                .send(
                    "POST",
                    "/oauth2/token",
                    "application/x-www-form-urlencoded",
                    "grant_type=password")
                .expect(400)
                .body())
        .contains("unsupported_grant_type");
  }

  @Test
  void aTokenThatIsExpiredAlteredOrUnsignedIsRefused() {
    AccessTokens tokens = server.bean(AccessTokens.class);
    Function<Bearer, String[]> parts =
        bearer -> tokens.sign(bearer, server.root()).split("\\.", -1);
    Instant soon = Instant.now().plusSeconds(60);
    String[] good = parts.apply(new Bearer("exchange", 1, Set.of(Scopes.ALL), soon));
    String admin = parts.apply(new Bearer("admin", 1, Set.of(Scopes.ALL), soon))[1];
    bearing(server, String.join(".", good)).get("Location").expect(200);
    for (String bad :
        List.of(
            tokens.sign(
                new Bearer("exchange", 1, Set.of(Scopes.ALL), Instant.now().minusSeconds(1)),
                server.root()),
            good[0] + "." + admin + "." + good[2],
            "eyJhbGciOiJub25lIn0." + admin + ".",
            "bnVsbA.bnVsbA.bnVsbA",
            "nonsense")) {
      assertThat(bearing(server, bad).get("Location").expect(401).header("WWW-Authenticate"))
          .contains("invalid_token");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "system/Location.rs, Location, 200", "system/Location.r, Location, 403",
    "system/Location.read, Location, 200", "system/Location.write, Location, 403",
    "system/*.*, Flag, 200", "system/Location.*, Flag, 403",
    "system/Location.s, Location/_history, 200", "system/Location.r, Location/_history, 403",
    "system/*.cruds, $logins, 200", "system/Location.cruds, $logins, 403"
  })
  void scopesBindEvenAnAdmin(String scope, String path, int status) {
    bearing(server, askToken(server, "admin", server.secret("admin"), "scope=" + scope))
        .get(path)
        .expect(status);
  }

  @Test
  void aClientGetsNoMoreThanItWasRegisteredFor() {
    var client = TestLogins.add("role", "exchange", "scope", "system/Location.crs");
    assertThat(
            askToken(server, client.id(), client.secret(), "scope=system/*.read+openid")
                .json()
                .path("scope")
                .asText())
        .isEqualTo("system/Location.rs");
    for (String scope :
        List.of(
            "system/Task.r", "patient/*.read", "system/Location.sr", "system/Location.rs?name=x")) {
      assertThat(
              askToken(server, client.id(), client.secret(), "scope=" + scope).expect(400).body())
          .contains("invalid_scope");
    }
  }

  @Test
  void rotatingAndRevokingEndSecretsAndTokens() {
    var first = TestLogins.add("role", "exchange");
    Client before = first.client(server);
    before.get("Location").expect(200);
    var second = TestLogins.rotate(first.id());
    before.get("Location").expect(401);
    askToken(server, first.id(), first.secret(), "").expect(401);
    Client after = second.client(server);
    after.get("Location").expect(200);
    TestLogins.call("$revoke-login", first.id()).ok();
    after.get("Location").expect(401);
    askToken(server, second.id(), second.secret(), "").expect(401);
    assertThat(server.bean(Callers.class).current(first.id())).isEmpty();
    TestLogins.call("$add-login", first.id(), "role", "exchange").ok();
    after.get("Location").expect(401);
  }

  @Test
  void guessingIsSlowedButCannotLockAClientOut() {
    var client = TestLogins.add("role", "exchange");
    for (int guess = 0; guess < 10; guess++) {
      askToken(server, client.id(), "guess", "").expect(401);
    }
    assertThat(askToken(server, client.id(), "guess", "").expect(429).header("Retry-After"))
        .containsOnlyDigits();
    askToken(server, client.id(), client.secret(), "").expect(200);
  }

  @Test
  void secretsAreKeptFromOthers() throws IOException {
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(server.dataDir().resolve("credentials.json"))))
        .isEqualTo("rw-------");
    String stored = server.bean(Logins.class).find("admin").orElseThrow().credential().value();
    assertThat(stored).doesNotContain(server.secret("admin"));
    assertThat(server.as("admin").get("$logins").ok().body())
        .contains("health-department")
        .doesNotContain(stored);
    server.as("health-department").get("$logins").expect(403);
  }
}
