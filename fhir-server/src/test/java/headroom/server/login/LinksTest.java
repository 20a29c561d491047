package headroom.server.login;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import java.util.List;
import java.util.UUID;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

class LinksTest {
  private static final String JSON = "application/json";
  private static final String GOOD = "tide pool at dusk";

  private final TestServer server = TestServer.shared();
  private final String id = "nurse-" + UUID.randomUUID().toString().substring(0, 8);

  @BeforeEach
  void givenAPlan() {
    server.reset(TestServer.START, "rhode-island");
  }

  @Test
  void anInvitationWorksOnceAndOnlyWithAGoodPassword() {
    String token = invite();
    assertThat(TestLogins.signIn(server, id, "").status()).isEqualTo(401);
    assertThat(follow("invitation", token, null).ok().json().path("id").asText()).isEqualTo(id);
    for (String weak :
        List.of(
            "short",
            "password1234",
            "qwertyuiopasdf",
            "abababababab",
            "123456789012",
            "hospital2027",
            "my own " + id)) {
      assertThat(follow("invitation", token, weak).status()).as(weak).isEqualTo(422);
    }

    Client nurse = TestLogins.browser(server, follow("invitation", token, GOOD).ok());
    assertThat(nurse.get("/session").json().at("/login/facilities/0").asText()).isEqualTo("kent");
    assertThat(follow("invitation", token, "another fine phrase").status()).isEqualTo(410);
    TestLogins.signIn(server, id, GOOD).ok();
  }

  @Test
  void aResetEndsThePasswordTheSessionsAndTheEarlierLink() {
    Client nurse = TestLogins.browser(server, follow("invitation", invite(), GOOD).ok());
    String first = token(TestLogins.call("$reset-password", id));
    String second = token(TestLogins.call("$reset-password", id));

    assertThat(nurse.get("Location/kent").status()).isEqualTo(401);
    assertThat(TestLogins.signIn(server, id, GOOD).status()).isEqualTo(401);
    assertThat(follow("invitation", first, null).status()).isEqualTo(410);
    follow("invitation", second, "heron over gravel bar").ok();
    assertThat(TestLogins.call("$reset-password", "ehr-kent").status()).isEqualTo(422);
  }

  @Test
  void anInvitationEndsWithItsTimeAndWithItsLogin() {
    String expired = invite();
    server
        .bean(JdbcClient.class)
        .sql("update access_invitation set expires_at = now() where login = ?")
        .param(id)
        .update();
    assertThat(follow("invitation", expired, GOOD).status()).isEqualTo(410);

    String revoked = token(TestLogins.call("$reset-password", id));
    TestLogins.call("$revoke-login", id).ok();
    assertThat(follow("invitation", revoked, GOOD).status()).isEqualTo(410);
  }

  @Test
  void invitationsAreMadeAllOrNoneAndOnlyByAnAdmin() {
    assertThat(TestLogins.call("$invite", id, "id", "admin", "role", "exchange").status())
        .isEqualTo(422);
    assertThat(server.bean(Logins.class).find(id)).isEmpty();
    assertThat(
            server
                .as("health-department")
                .post("$invite", new Parameters().addParameter("hospital", "kent"))
                .status())
        .isEqualTo(403);
  }

  @Test
  void aScreenReadsWithoutATimeLimitUntilItIsRevoked() {
    Reply added =
        server
            .as("admin")
            .post(
                "$add-display",
                new Parameters().addParameter("name", id).addParameter("plan", "rhode-island"));
    String token = token(added);
    Reply opened = follow("display", token, null).ok();
    assertThat(opened.header("Set-Cookie")).contains("Max-Age=");
    Client screen = TestLogins.browser(server, opened);
    server
        .bean(JdbcClient.class)
        .sql(
            "update access_session set started_at = now() - interval '1 year', seen_at = now() - interval '1 year' where login = ?")
        .param(id)
        .update();

    screen.get("PlanDefinition/rhode-island/$situation").ok();
    Client writer =
        screen.with("X-CSRF-Token", screen.get("/session").json().path("csrf").asText());
    assertThat(writer.post("Subscription", "{\"resourceType\": \"Subscription\"}").status())
        .isEqualTo(403);
    assertThat(TestLogins.askToken(server, id, token, "").status()).isEqualTo(401);
    assertThat(TestLogins.signIn(server, id, token).status()).isEqualTo(401);

    TestLogins.call("$revoke-login", id).ok();
    assertThat(screen.get("Location/kent").status()).isEqualTo(401);
    assertThat(follow("display", token, null).status()).isEqualTo(410);
  }

  private String invite() {
    return token(TestLogins.call("$invite", id, "role", "hospital", "facility", "kent"));
  }

  private static String token(Reply reply) {
    return reply.ok().json().findValue("valueUrl").asText().replaceFirst(".*=", "");
  }

  private Reply follow(String kind, String token, String password) {
    return server
        .anonymous()
        .send(
            "POST",
            "/session/" + kind,
            JSON,
            "{\"token\": \"%s\"%s}"
                .formatted(token, password == null ? "" : ", \"password\": \"" + password + "\""));
  }
}
