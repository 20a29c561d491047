package headroom.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.TestServer;
import headroom.server.storage.database.Database;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Each way that a start can fail gives one line and a non-zero exit. */
class StartFailuresTest {
  @TempDir Path folder;

  private static String failure(String... arguments) {
    var errors = new StringWriter();
    assertThat(Headroom.commandLine().setErr(new PrintWriter(errors, true)).execute(arguments))
        .isNotZero();
    assertThat(errors.toString()).hasLineCount(1);
    return errors.toString();
  }

  private String serve(String... more) {
    return failure(
        Stream.concat(
                Stream.of("serve", "--port", "0", "--data-dir", folder.toString()), Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void busyPort() throws IOException {
    try (var taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      String port = Integer.toString(taken.getLocalPort());
      assertThat(failure("demo", "--port", port, "--data-dir", folder.toString()))
          .contains(port, "--port");
    }
  }

  @Test
  void folderInUse() {
    assertThat(
            failure("demo", "--port", "0", "--data-dir", TestServer.shared().dataDir().toString()))
        .contains("in use");
  }

  @Test
  void unreachableDatabase() throws IOException {
    int closed;
    try (var probe = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      closed = probe.getLocalPort();
    }
    assertThat(
            serve(
                "--database-url", "jdbc:postgresql://127.0.0.1:" + closed + "/db?password=hidden"))
        .contains("127.0.0.1:" + closed)
        .doesNotContain("hidden");
    assertThat(serve("--database-url", "postgres://127.0.0.1/db")).contains("jdbc:postgresql://");
    assertThat(serve("--database-url", "jdbc:postgresql://me:hidden@127.0.0.1:" + closed + "/db"))
        .doesNotContain("hidden");
  }

  @Test
  void aDatabaseThatIsNotUnicode() {
    var jdbc = TestServer.shared().bean(JdbcClient.class);
    jdbc.sql("create database latin encoding 'LATIN1' template template0").update();
    try {
      String url = TestServer.shared().bean(Database.class).url().replace("/postgres?", "/latin?");
      assertThat(serve("--database-url", url)).contains("LATIN1", "UTF8");
    } finally {
      jdbc.sql("drop database latin with (force)").update();
    }
  }

  @Test
  void aDemoDatabaseRefusesToServe() {
    assertThat(serve("--database-url", TestServer.shared().bean(Database.class).url()))
        .contains("holds a demo");
  }

  @Test
  void badOptions() throws IOException {
    assertThat(serve("--plan", "atlantis")).contains("atlantis");
    assertThat(serve("--config", "missing.yaml")).contains("missing.yaml");
    assertThat(serve("--clock", "2027-01-12T18:00:00Z")).contains("--clock");
    assertThat(failure("demo", "--clock", "noon")).contains("--clock");
    assertThat(failure("demo", "--port", "70000")).contains("--port");
    assertThat(
            failure(
                "demo",
                "--port",
                "0",
                "--data-dir",
                Files.createFile(folder.resolve("file")).toString()))
        .contains("--data-dir");
  }
}
