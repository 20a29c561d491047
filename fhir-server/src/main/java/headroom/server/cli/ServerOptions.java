package headroom.server.cli;

import headroom.server.support.Failure;
import headroom.server.support.Launch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What {@code demo} and {@code serve} have in common. */
final class ServerOptions {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port; 0 picks a free one (default: ${DEFAULT-VALUE}).")
  private int port = 8080;

  @Mixin private DatabaseOptions database = new DatabaseOptions();

  @Option(names = "--config", paramLabel = "FILE", description = "A YAML file of settings.")
  private @Nullable Path config;

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "One setting; it wins over the file and the environment.")
  private Map<String, String> settings = new LinkedHashMap<>();

  /** Adds a setting that a flag stands for. */
  void set(String name, String value) {
    settings.put(name, value);
  }

  Launch launch(
      String host, boolean demo, boolean traffic, @Nullable Instant clock, List<String> plans) {
    if (port < 0 || port > 65_535) {
      throw new Failure("--port must be between 0 and 65535.");
    }
    if (config != null && !Files.isRegularFile(config)) {
      throw new Failure("--config names no file: " + config);
    }
    return new Launch(
        host,
        port,
        database.dataDir(demo),
        database.url(),
        demo,
        traffic,
        clock,
        plans,
        settings,
        config);
  }

  /** Starts the server, says so, and runs it until the process is told to stop. */
  static int run(Launch launch, Consumer<ServerNode> announce) throws InterruptedException {
    ServerNode node = ServerNode.start(launch);
    Runtime.getRuntime().addShutdownHook(new Thread(node::close, "shutdown"));
    announce.accept(node);
    Thread.currentThread().join();
    return 0;
  }
}
