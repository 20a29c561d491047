package headroom.server.login;

import static headroom.server.login.TestLogins.browser;
import static headroom.server.login.TestLogins.signIn;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

class SessionTest {
  private static final String JSON = "application/json";
  private static final String ORGANIZATION =
      "{\"resourceType\":\"Organization\",\"name\":\"Harbor\"}";

  private final TestServer server = TestServer.shared();

  @Test
  void aCookieReadsAtOnceAndWritesOnlyWithItsCsrfToken() {
    Reply signedIn = sample("health-department").ok();
    assertThat(signedIn.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
    Client browser = browser(server, signedIn);
    JsonNode state = browser.get("/session").ok().json();
    assertThat(state.at("/login/roles/0").asText()).isEqualTo("health-department");
    browser.get("Location").expect(200);
    browser.get("AuditEvent").expect(403);
    assertThat(browser.post("Organization", ORGANIZATION).expect(403).problem())
        .contains("X-CSRF-Token");
    browser
        .with("X-CSRF-Token", sample("admin").json().path("csrf").asText())
        .post("Organization", ORGANIZATION)
        .expect(403);
    browser.delete("/session").expect(403);

    Client page = browser.with("X-CSRF-Token", state.path("csrf").asText());
    page.post("Organization", ORGANIZATION).expect(201);
    page.delete("/session").ok();
    page.get("Location").expect(401);
    assertThat(page.get("/session").ok().json().has("login")).isFalse();
  }

  @Test
  void oneClickWorksForTheSamplesAlone() {
    String other = TestLogins.add("role", "admin").id();
    assertThat(server.anonymous().get("/session").json().path("samples").findValuesAsText("id"))
        .contains("admin")
        .doesNotContain(other);
    sample(other).expect(401);
    server
        .anonymous()
        .send("POST", "/session", "application/x-www-form-urlencoded", "id=admin")
        .expect(415);
    server.anonymous().send("POST", "/session", "text/plain", "{\"id\":\"admin\"}").expect(415);
  }

  @Test
  void aPersonSignsInAndChangesTheirPassword() {
    var user = TestLogins.add("kind", "user", "role", "exchange");
    assertThat(server.bean(Logins.class).find(user.id()).orElseThrow().credential().value())
        .startsWith("$2a$12$");
    TestLogins.askToken(server, user.id(), user.secret(), "").expect(401);
    Reply signedIn = signIn(server, user.id(), user.secret()).ok();
    Client page =
        browser(server, signedIn).with("X-CSRF-Token", signedIn.json().path("csrf").asText());
    String change = "{\"current\":\"" + user.secret() + "\",\"password\":\"%s\"}";
    assertThat(
            page.send("POST", "/session/password", JSON, change.formatted("short"))
                .expect(422)
                .problem())
        .contains("12 characters");
    Reply changed =
        page.send("POST", "/session/password", JSON, change.formatted("tide pool at dusk")).ok();
    page.get("Location").expect(401);
    browser(server, changed).get("Location").expect(200);
    signIn(server, user.id(), user.secret()).expect(401);
    signIn(server, user.id(), "tide pool at dusk").ok();
  }

  @ParameterizedTest
  @CsvSource({
    "seen_at, 11 hours, 200",
    "seen_at, 13 hours, 401",
    "started_at, 6 days, 200",
    "started_at, 8 days, 401"
  })
  void aSessionLapses(String column, String age, int status) {
    Client browser = browser(server, sample("exchange"));
    server
        .bean(JdbcClient.class)
        .sql(
            "update access_session set "
                + column
                + " = now() - ?::interval where login = 'exchange'")
        .param(age)
        .update();
    browser.get("Location").expect(status);
  }

  private Reply sample(String id) {
    return server.anonymous().send("POST", "/session", JSON, "{\"id\":\"" + id + "\"}");
  }
}
