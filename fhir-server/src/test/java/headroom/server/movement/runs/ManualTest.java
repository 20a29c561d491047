package headroom.server.movement.runs;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.movement.transport.MoveFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

/** The curl examples in the pages on runs and transport work as they are printed. */
class ManualTest {
  private static final Pattern CURL =
      Pattern.compile(
          "curl (?:-X (\\w+) )?-H \"Authorization: Bearer \\$(\\w+)\".*?\"\\$FHIR/(\\S+)\" -d '(.*?)'",
          Pattern.DOTALL);
  private static final Map<String, String> LOGINS =
      Map.of(
          "EMS",
          "ems-central-ohio",
          "COORDINATOR",
          "dispatch-north-carolina",
          "HOSPITAL",
          "ehr-nc-coast");

  private final TestServer server =
      TestServer.shared().reset(TestServer.START, "central-ohio", "north-carolina");

  @Test
  void theRunGetsADestination() throws IOException {
    assertThat(RunFixture.destination(examples("patient-movement.md").get(0).resource(Task.class)))
        .isEqualTo("grant");
  }

  @Test
  void theRequestGetsTheUnit() throws IOException {
    Task request = examples("transport.md").get(1).resource(Task.class);

    Parameters verified =
        MoveFixture.step(server.as(LOGINS.get("COORDINATOR")), request, "verify")
            .ok()
            .resource(Parameters.class);

    assertThat(verified.getParameter("unit").getResource().getIdPart()).isEqualTo("medic-7");
  }

  private List<Reply> examples(String page) throws IOException {
    return CURL.matcher(
            Files.readString(Path.of(System.getProperty("headroom.root"), "docs", page)))
        .results()
        .map(
            curl ->
                server
                    .as(LOGINS.get(curl.group(2)))
                    .send(
                        requireNonNullElse(curl.group(1), "POST"),
                        curl.group(3).replace("\\", ""),
                        "application/fhir+json",
                        curl.group(4))
                    .ok())
        .toList();
  }
}
