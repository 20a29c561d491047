package headroom.server.cli;

import headroom.server.storage.database.Database;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where the data is. */
public final class DatabaseOptions {
  @Option(
      names = "--data-dir",
      paramLabel = "FOLDER",
      description =
          "The data folder, which holds the embedded database (default: headroom-data; for demo, headroom-demo).")
  private @Nullable Path dataDir;

  @Option(
      names = "--database-url",
      paramLabel = "JDBC_URL",
      defaultValue = "${env:HEADROOM_DATABASE_URL}",
      description =
          "A PostgreSQL to use in place of the embedded one; also read from HEADROOM_DATABASE_URL.")
  private @Nullable String url;

  /** Opens the database, whether or not a server is running on it. */
  public Database attach() {
    return Database.attach(dataDir(false), url);
  }

  public Path dataDir(boolean demo) {
    return dataDir != null ? dataDir : Path.of(demo ? "headroom-demo" : "headroom-data");
  }

  public @Nullable String url() {
    return url;
  }
}
