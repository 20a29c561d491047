package headroom.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.login.Signer;
import headroom.server.login.TestLogins;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoginCommandTest {
  private static TestServer server;

  private record Run(int exit, String output) {
    String secret() {
      assertThat(exit).as(output).isZero();
      return output.substring(output.lastIndexOf(' ')).strip();
    }
  }

  @BeforeAll
  static void start() {
    server = TestServer.shared().reset(TestServer.START, "rhode-island");
  }

  @Test
  void aClientIsAddedListedRotatedAndRevokedWhileTheServerRuns() {
    Client first =
        Client.signedIn(
            server.root(),
            "kent-lab",
            run("client add kent-lab --role hospital --facility kent").secret());
    first.get("Location/kent").expect(200);
    assertThat(run("client list").output())
        .containsPattern("kent-lab +active +secret +\\S+ +hospital +kent +rhode-island");
    Client second =
        Client.signedIn(server.root(), "kent-lab", run("client rotate kent-lab").secret());
    second.get("Location/kent").expect(200);
    first.get("Location/kent").expect(401);
    assertThat(run("client revoke kent-lab").exit()).isZero();
    await().untilAsserted(() -> second.get("Location/kent").expect(401));
  }

  @Test
  void aUserMayHoldARoleThatThePlanNames() {
    String password =
        run("user add doctor@example.org --role medical-control --plan rhode-island").secret();
    assertThat(
            TestLogins.signIn(server, "doctor@example.org", password)
                .ok()
                .json()
                .at("/login/roles")
                .toString())
        .isEqualTo("[\"approver\",\"medical-control\"]");
  }

  @Test
  void keysAreReadFromAFileAsAnEditorSavesIt(@TempDir Path folder) throws IOException {
    Signer signer = Signer.of(JWSAlgorithm.ES384);
    Path file = Files.writeString(folder.resolve("keys.json"), "\uFEFF" + signer.jwks() + "\r\n");
    assertThat(run("client add keyed --role exchange --jwks " + file).output())
        .isEqualToIgnoringNewLines("Added the client keyed.");
    Signer.present(server, signer.sign(Signer.assertion("keyed", server.root()))).expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "client add admin --role exchange, exists already",
    "client add a:b --role exchange, ID: use up to 128",
    "client add a --role nurse, --role: use hospital",
    "client add a --role approver --plan rhode-island, medical-control",
    "client add a --role hospital, --facility: name the facility",
    "client add a --role hospital --facility knet, knet is not registered",
    "client add a --role ems, --plan: name the plan",
    "client add a --role ems --plan ohio, use rhode-island",
    "client add a --role exchange --scope read, write it like",
    "client add a --role exchange --jwks missing.json, missing.json",
    "user revoke admin, use 'headroom client'",
    "client rotate nobody, is not a login"
  })
  void aMistakeGetsOneLine(String arguments, String message) {
    Run run = run(arguments);
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.output()).contains(message).hasLineCount(1);
  }

  private static Run run(String arguments) {
    var output = new StringWriter();
    var writer = new PrintWriter(output, true);
    int exit =
        Headroom.commandLine()
            .setOut(writer)
            .setErr(writer)
            .execute((arguments + " --data-dir " + server.dataDir()).split(" ", -1));
    return new Run(exit, output.toString());
  }
}
