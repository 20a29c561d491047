package headroom.server.storage.database;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * A migration that has been released is in other people's databases and backups, and neither would
 * open after an edit. {@code -Dpin-migrations} rewrites the list, for migrations not yet released.
 */
class ReleasedMigrationsTest {
  private static final Path PINNED =
      Path.of(
          System.getProperty("headroom.root"),
          "fhir-server/src/test/resources/released-migrations.txt");

  @Test
  void everyMigrationIsAsItWasPinned() throws IOException {
    List<String> applied =
        TestServer.shared()
            .bean(JdbcClient.class)
            .sql(
                "select concat_ws(' ', version, description, checksum) from "
                    + Migrations.HISTORY
                    + " order by installed_rank")
            .query(String.class)
            .list();
    if (Boolean.getBoolean("pin-migrations")) {
      Files.write(PINNED, applied);
    }
    assertThat(applied)
        .as("Add a line to %s for a new migration, and never change a released one", PINNED)
        .isEqualTo(Files.readAllLines(PINNED));
  }
}
