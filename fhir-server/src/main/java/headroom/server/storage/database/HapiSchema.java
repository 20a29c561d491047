package headroom.server.storage.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.zip.CRC32;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.migration.Context;
import org.flywaydb.core.api.migration.JavaMigration;
import org.springframework.core.io.ClassPathResource;

/**
 * The first migration: HAPI 8.8.0's schema. The build takes the script from that release of HAPI,
 * whichever release the server runs on.
 */
final class HapiSchema implements JavaMigration {
  private final String script;

  HapiSchema() {
    try {
      script = new ClassPathResource("db/hapi-8.8.0/postgres.sql").getContentAsString(UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public MigrationVersion getVersion() {
    return MigrationVersion.fromVersion("1");
  }

  @Override
  public String getDescription() {
    return "hapi";
  }

  @Override
  public Integer getChecksum() {
    var checksum = new CRC32();
    checksum.update(script.getBytes(UTF_8));
    return (int) checksum.getValue();
  }

  @Override
  public boolean canExecuteInTransaction() {
    return true;
  }

  @Override
  public void migrate(Context context) throws SQLException {
    try (Statement statement = context.getConnection().createStatement()) {
      statement.execute(script);
    }
  }
}
