package headroom.server.cli;

import headroom.server.storage.database.Database;
import headroom.server.support.Failure;
import headroom.server.support.Launch;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.context.LifecycleProcessor;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The server's write path for a command: the same checks, rules and event log, but no port and no
 * background work. A running server delivers the events, or else the next one to start does.
 */
public final class HeadlessNode implements AutoCloseable {
  private final Database database;
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();

  /** Takes over the database, and closes it in the end. */
  public HeadlessNode(Database database, Path dataDir) {
    this.database = database;
    try {
      context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor());
      context.getBeanFactory().registerSingleton("launch", launch(database, dataDir));
      context.getBeanFactory().registerSingleton("database", database);
      context.getBeanFactory().registerSingleton("lifecycleProcessor", new NothingStarts());
      context.register(Wiring.class);
      context.refresh();
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  @Override
  public void close() {
    try (database) {
      context.close();
    }
  }

  /** As the server was last launched on this database: a demo or not, with its clock. */
  private static Launch launch(Database database, Path dataDir) {
    return JdbcClient.create(database.dataSource())
        .sql("select demo, frozen_at from deployment")
        .query(
            (row, number) -> {
              OffsetDateTime frozen = row.getObject("frozen_at", OffsetDateTime.class);
              return new Launch(
                  "127.0.0.1",
                  0,
                  dataDir,
                  database.url(),
                  row.getBoolean("demo"),
                  false,
                  frozen == null ? null : frozen.toInstant(),
                  List.of(),
                  Map.of(),
                  null);
            })
        .optional()
        .orElseThrow(() -> new Failure("No server has run on this database yet; start one first."));
  }

  private static final class NothingStarts implements LifecycleProcessor {
    @Override
    public void onRefresh() {}

    @Override
    public void onClose() {}

    @Override
    public void start() {}

    @Override
    public void stop() {}

    @Override
    public boolean isRunning() {
      return false;
    }
  }
}
