package headroom.server.delivery.board;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Iterator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ChangeStreamsTest {

  private final TestServer server = TestServer.shared();
  private final ChangeStreams streams = server.bean(ChangeStreams.class);
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @AfterEach
  void closeEveryStream() {
    streams.stop();
    streams.start();
  }

  @Test
  void aWriteIsAnnouncedByNameAloneAndStoppingEndsTheStream() throws Exception {
    server.reset(TestServer.START, "rhode-island");
    Iterator<String> lines = listen(server.as("exchange")).body().iterator();
    assertThat(lines.next()).isEqualTo("event:changed");

    server
        .as("ehr-kent")
        .post("Observation", Beds.report("kent", TestServer.START, "ed-available", 3))
        .ok();
    for (String line = lines.next(); !line.equals("event:changed"); line = lines.next()) {
      assertThat(line).isIn("", "data:", "event:heartbeat");
    }

    streams.stop();
    lines.forEachRemaining(
        line -> assertThat(line).isIn("", "data:", "event:heartbeat", "event:changed"));
    assertThat(listen(server.as("exchange")).statusCode()).isEqualTo(503);
  }

  @Test
  void aStreamEndsWithItsSession() throws Exception {
    var signedIn =
        server
            .anonymous()
            .send("POST", "/session", "application/json", "{\"id\": \"exchange\"}")
            .ok();
    Client browser =
        server
            .anonymous()
            .with(
                "Cookie",
                signedIn.headers().firstValue("Set-Cookie").orElseThrow().split(";", 2)[0]);
    Stream<String> lines = listen(browser).body();
    streams.beat();

    browser.with("X-CSRF-Token", signedIn.json().path("csrf").asText()).delete("/session").ok();
    streams.beat();

    assertThat(lines.toList()).contains("event:heartbeat");
    assertThat(listen(browser).statusCode()).isEqualTo(401);
  }

  @Test
  void oneLoginCannotTakeEveryStream() throws Exception {
    closeEveryStream();
    for (int i = 0; i < ChangeStreams.MOST_PER_LOGIN; i++) {
      assertThat(listen(server.as("exchange")).statusCode()).isEqualTo(200);
    }

    assertThat(listen(server.as("exchange")).statusCode()).isEqualTo(429);
    assertThat(listen(server.as("admin")).statusCode()).isEqualTo(200);
  }

  private HttpResponse<Stream<String>> listen(Client client)
      throws IOException, InterruptedException {
    var request =
        HttpRequest.newBuilder(URI.create(server.root() + "/live/changes"))
            .header("Accept", "text/event-stream");
    client.headers().forEach(request::header);
    return http.send(request.build(), HttpResponse.BodyHandlers.ofLines());
  }
}
