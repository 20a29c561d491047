package headroom.server.login;

import static java.nio.charset.StandardCharsets.UTF_8;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import java.util.Base64;
import java.util.UUID;
import org.hl7.fhir.r4.model.Parameters;

/** Makes logins as an admin does, and asks for tokens as a client does. */
public final class TestLogins {
  private static final String FORM = "application/x-www-form-urlencoded";

  private TestLogins() {}

  /** A login that was added, with its secret if it has one. */
  public record Added(String id, String secret) {
    public Client client(TestServer node) {
      return Client.signedIn(node.root(), id, secret);
    }
  }

  /** Adds a login under a new id. The arguments are names and values of {@code $add-login}. */
  public static Added add(String... parameters) {
    String id = "test-" + UUID.randomUUID();
    return added(id, call("$add-login", id, parameters));
  }

  public static Added rotate(String id, String... parameters) {
    return added(id, call("$rotate-login", id, parameters));
  }

  public static Reply call(String operation, String id, String... parameters) {
    var sent = new Parameters().addParameter("id", id);
    for (int i = 0; i < parameters.length; i += 2) {
      sent.addParameter(parameters[i], parameters[i + 1]);
    }
    return TestServer.shared().as("admin").post(operation, sent);
  }

  public static Reply askToken(TestServer node, String id, String secret, String more) {
    String basic = Base64.getEncoder().encodeToString((id + ":" + secret).getBytes(UTF_8));
    return askToken(node.anonymous().with("Authorization", "Basic " + basic), more);
  }

  public static Reply askToken(Client client, String more) {
    return client.send("POST", "/oauth2/token", FORM, "grant_type=client_credentials&" + more);
  }

  public static Client bearing(TestServer node, String token) {
    return node.anonymous().with("Authorization", "Bearer " + token);
  }

  public static Client bearing(TestServer node, Reply granted) {
    return bearing(node, granted.ok().json().path("access_token").asText());
  }

  /** A browser that has kept the session cookie of this answer. */
  public static Client browser(TestServer node, Reply signedIn) {
    String cookie =
        signedIn.headers().allValues("Set-Cookie").stream()
            .filter(set -> set.startsWith("headroom-session="))
            .findFirst()
            .orElse("none=");
    return node.anonymous().with("Cookie", cookie.split(";", 2)[0]);
  }

  public static Reply signIn(TestServer node, String id, String password) {
    return node.anonymous()
        .send(
            "POST",
            "/session",
            "application/json",
            "{\"id\":\"%s\",\"password\":\"%s\"}".formatted(id, password));
  }

  private static Added added(String id, Reply reply) {
    return new Added(id, reply.ok().json().at("/parameter/1/valueString").asText());
  }
}
