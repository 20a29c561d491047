package headroom.server.login;

import static headroom.server.login.TestLogins.bearing;
import static headroom.server.login.TestLogins.browser;
import static headroom.server.login.TestLogins.signIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ca.uhn.fhir.util.UrlUtil;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import java.io.IOException;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A second node on the same database, set up with an outside issuer and low limits. */
class SecondNodeLoginTest {
  private static final TestServer FIRST = TestServer.shared();

  private static MockIssuer issuer;
  private static TestServer second;

  @BeforeAll
  static void start() throws IOException {
    issuer = new MockIssuer();
    second =
        FIRST.anotherNode(
            Map.of(
                "headroom.issuer.url",
                issuer.url(),
                "headroom.issuer.audience",
                "headroom-api",
                "headroom.issuer.client-id",
                "headroom-board",
                "headroom.issuer.client-secret",
                "at-the-issuer",
                "headroom.limits.requests-per-second",
                "50",
                "headroom.limits.failed-logins",
                "2"));
  }

  @AfterAll
  static void stop() {
    second.close();
    issuer.close();
  }

  @Test
  void nodesShareSecretsTokensAndRevocations() {
    assertThat(second.dataDir().resolve("credentials.json"))
        .content()
        .contains(FIRST.secret("admin"));
    var login = TestLogins.add("role", "exchange");
    Client there = new Client(second.root(), login.client(FIRST).headers());
    there.get("Location").expect(200);
    TestLogins.call("$revoke-login", login.id()).ok();
    await().untilAsserted(() -> there.get("Location").expect(401));
  }

  @Test
  void anAssertionUsedOnOneNodeIsRefusedOnTheOther() {
    String id = TestLogins.add("role", "exchange", "jwks", issuer.signer.jwks()).id();
    String signed =
        issuer.signer.sign(
            Signer.assertion(id, FIRST.root())
                .audience(
                    List.of(FIRST.root() + "/oauth2/token", second.root() + "/oauth2/token")));
    Signer.present(FIRST, signed).expect(200);
    assertThat(Signer.present(second, signed).expect(401).body()).contains("jti");
  }

  @Test
  void anExportBegunOnOneNodeIsServedByTheOther() {
    FIRST.reset(TestServer.START, "san-francisco");
    String job =
        FIRST.as("exchange").get("$export?_type=Location").expect(202).header("Content-Location");

    Client there = second.as("exchange");
    Reply manifest =
        await()
            .until(
                () -> there.get(job.replace(FIRST.root(), second.root())),
                reply -> reply.status() != 202);

    assertThat(there.get(manifest.json().at("/output/0/url").asText()).expect(200).body())
        .contains("\"id\":\"zsfg\"");
  }

  @Test
  void aSessionHoldsAndEndsOnEveryNode() {
    Reply signedIn = signIn(FIRST, "exchange", FIRST.secret("exchange")).ok();
    browser(second, signedIn).get("Location").expect(200);
    browser(FIRST, signedIn)
        .with("X-CSRF-Token", signedIn.json().path("csrf").asText())
        .delete("/session")
        .ok();
    browser(second, signedIn).get("Location").expect(401);
  }

  @Test
  void afterTooManyGuessesEvenTheRightPasswordMustWait() {
    var user = TestLogins.add("kind", "user", "role", "exchange");
    signIn(second, user.id(), "first guess").expect(401);
    signIn(second, user.id(), "second guess").expect(401);
    assertThat(signIn(second, user.id(), user.secret()).expect(429).problem())
        .contains("failed logins", "Try again in");
  }

  @Test
  void aLoginThatSendsTooFastSlowsOnlyItself() {
    Client hasty = TestLogins.add("role", "exchange").client(second);
    Reply slowed =
        Stream.generate(() -> hasty.get("/actuator"))
            .limit(5000)
            .filter(reply -> reply.status() == 429)
            .findFirst()
            .orElseThrow();
    assertThat(slowed.header("Retry-After")).isEqualTo("1");
    second.as("exchange").get("Location").expect(200);
    await().untilAsserted(() -> hasty.get("Location").expect(200));
  }

  @Test
  void theIssuersTokenStandsForTheLoginWithItsSubject() {
    String subject = UUID.randomUUID().toString();
    String id = TestLogins.add("role", "exchange", "subject", subject).id();
    Supplier<JWTClaimsSet.Builder> good = () -> issuer.claims(subject, "headroom-api");
    Client client =
        bearing(second, issuer.signer.sign(good.get().claim("roles", List.of("admin"))));
    client.get("Location").expect(200);
    client.get("AuditEvent").expect(403);
    Client narrowed =
        bearing(
            second,
            issuer.signer.sign(good.get().claim("scp", List.of("openid", "system/Flag.rs"))));
    narrowed.get("Flag").expect(200);
    narrowed.get("Location").expect(403);

    for (var bad :
        List.of(
            good.get().audience("headroom-board"),
            good.get().issuer(issuer.url() + "/other"),
            good.get().subject("admin"),
            good.get().expirationTime(Signer.in(-1)),
            good.get().expirationTime(null))) {
      bearing(second, issuer.signer.sign(bad)).get("Location").expect(401);
    }
    bearing(second, Signer.of(JWSAlgorithm.ES384).sign(good.get())).get("Location").expect(401);
    bearing(FIRST, issuer.signer.sign(good.get())).get("Location").expect(401);
    TestLogins.call("$revoke-login", id).ok();
    await().untilAsserted(() -> client.get("Location").expect(401));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nothing", "state", "nonce", "subject", "audience", "cookie"})
  void aPersonSignsInAtTheIssuerUnlessSomethingIsWrong(String wrong) {
    String subject = UUID.randomUUID().toString();
    String id = TestLogins.add("kind", "user", "role", "exchange", "subject", subject).id();
    Reply left = second.anonymous().get("/session/outside").expect(302);
    assertThat(left.header("Location")).startsWith(issuer.url() + "/authorize?");
    Map<String, String[]> asked =
        UrlUtil.parseQueryString(URI.create(left.header("Location")).getRawQuery());
    Map<String, String> sent =
        new HashMap<>(
            Map.of(
                "state",
                asked.get("state")[0],
                "nonce",
                asked.get("nonce")[0],
                "subject",
                subject,
                "audience",
                "headroom-board",
                "cookie",
                left.header("Set-Cookie").split(";", 2)[0]));
    sent.computeIfPresent(wrong, (name, value) -> value + "0");
    issuer.idToken =
        issuer.signer.sign(
            issuer
                .claims(sent.get("subject"), sent.get("audience"))
                .claim("nonce", sent.get("nonce")));

    Reply back =
        second
            .anonymous()
            .with("Cookie", sent.get("cookie"))
            .get(asked.get("redirect_uri")[0] + "?code=granted&state=" + sent.get("state"))
            .expect(302);

    String signedIn = browser(FIRST, back).get("/session").json().at("/login/id").asText();
    if (wrong.equals("nothing")) {
      assertThat(signedIn).isEqualTo(id);
      var verifier =
          new CodeVerifier(UrlUtil.parseQueryString(issuer.tokenRequest).get("code_verifier")[0]);
      assertThat(CodeChallenge.compute(CodeChallengeMethod.S256, verifier).getValue())
          .isEqualTo(asked.get("code_challenge")[0]);
    } else {
      assertThat(signedIn).isEmpty();
      assertThat(back.header("Location")).endsWith("/?sign-in=refused");
    }
  }
}
