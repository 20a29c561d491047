package headroom.server.login.token;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Reply;
import headroom.server.TestServer;
import java.util.List;
import org.junit.jupiter.api.Test;

class TokenTest {
  private final TestServer server = TestServer.shared();

  @Test
  void onlyMetadataDiscoveryAndHealthAnswerWithoutAToken() {
    for (String open :
        List.of("metadata", ".well-known/smart-configuration", "/actuator/health/readiness")) {
      server.anonymous().get(open).expect(200);
    }
    for (String closed :
        List.of(
            "Location",
            "Location/$capacity",
            "",
            "/actuator/prometheus",
            "metadata/../Location",
            "/board/../fhir/Location",
            "/nowhere")) {
      Reply reply = server.anonymous().get(closed).expect(401);
      assertThat(reply.problem()).contains("bearer token");
      assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
    }
    server.as("exchange").get("Location").expect(200);
    server.as("exchange").get("Task?encounter.identifier=1").expect(200);
  }
}
