package headroom.server.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs the receiver and the Subscription under {@code examples/} as the guide says to. */
class ExampleReceiverTest extends DeliveryFixture {
  private static final Path EXAMPLES = Path.of(System.getProperty("headroom.root"), "examples");

  private Process receiver;

  @AfterEach
  void stopReceiver() {
    receiver.destroy();
  }

  @Test
  @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void itPrintsSignedEventsAndRefusesOthers() throws Exception {
    var command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            EXAMPLES.resolve("Receiver.java").toString(),
            "0");
    command.environment().put("SIGNING_SECRET", "choose-your-own-secret");
    receiver = command.start();
    try (BufferedReader lines = receiver.inputReader(UTF_8)) {
      String request =
          Files.readString(EXAMPLES.resolve("ed-status-subscription.json"))
              .replace("http://127.0.0.1:9090/", lines.readLine().replace("listening at ", ""));

      exchange.post("Subscription", request).expect(201);
      assertThat(lines.readLine()).isEqualTo("handshake");
      String declaration =
          server.as("ehr-kent").post("Observation", TopicsTest.diverting("kent")).id();
      assertThat(lines.readLine())
          .isEqualTo("event 1 " + server.root() + "/fhir/Observation/" + declaration);

      String wronglySigned =
          exchange.post("Subscription", request.replace("choose-your-own", "some-other-long")).id();
      drain();
      assertThat(read(wronglySigned).getError()).contains("HTTP 401");
    }
  }
}
