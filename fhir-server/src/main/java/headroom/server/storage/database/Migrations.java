package headroom.server.storage.database;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** The steps by which this release builds its schema. */
public final class Migrations {
  /** The table in which a database lists the steps that it has had. */
  public static final String HISTORY = "flyway_schema_history";

  private static final Set<String> ENDS_A_TRANSACTION =
      Set.of("commit", "rollback", "setAutoCommit");

  private final DataSource transaction;

  /** One migration. Its checksum tells whether two releases mean the same by its version. */
  public record Step(String version, int checksum) {}

  /** Works inside the connection's open transaction, and leaves its end to the caller. */
  public Migrations(Connection connection) {
    transaction = new SingleConnectionDataSource(withoutCommits(connection), true);
  }

  /** Brings a database up to this release, each step in a transaction of its own. */
  static void apply(DataSource database) {
    flyway(database).load().migrate();
  }

  /** This release's steps, in order. */
  public List<Step> known() {
    return Arrays.stream(flyway(transaction).load().info().all()).map(Migrations::step).toList();
  }

  public void applyUpTo(Step last) {
    flyway(transaction).target(last.version()).load().migrate();
  }

  public void applyAll() {
    apply(transaction);
  }

  private static Step step(MigrationInfo migration) {
    return new Step(migration.getVersion().getVersion(), migration.getChecksum());
  }

  private static FluentConfiguration flyway(DataSource database) {
    return Flyway.configure()
        .dataSource(database)
        .table(HISTORY)
        .javaMigrations(new HapiSchema())
        // A database that a later release has migrated is refused, not half understood.
        .ignoreMigrationPatterns(new String[0]);
  }

  /** Flyway cannot be told to join a transaction; it commits after every step. */
  private static Connection withoutCommits(Connection connection) {
    return (Connection)
        Proxy.newProxyInstance(
            Migrations.class.getClassLoader(),
            new Class<?>[] {Connection.class},
            (proxy, method, arguments) -> {
              try {
                return ENDS_A_TRANSACTION.contains(method.getName())
                    ? null
                    : method.invoke(connection, arguments);
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              }
            });
  }
}
