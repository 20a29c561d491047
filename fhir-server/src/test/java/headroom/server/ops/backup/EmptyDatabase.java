package headroom.server.ops.backup;

import headroom.server.TestServer;
import headroom.server.storage.database.Database;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.sql.DataSource;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A new database beside the shared server's, owned by a role with no special rights. */
final class EmptyDatabase implements AutoCloseable {
  private final JdbcClient superuser = TestServer.shared().bean(JdbcClient.class);
  private final String name;

  EmptyDatabase(String name) {
    this.name = name;
    superuser.sql("create role " + name + " login password 'test'").update();
    superuser.sql("create database " + name + " owner " + name).update();
  }

  String url() {
    return TestServer.shared()
        .bean(Database.class)
        .url()
        .replaceFirst("/postgres\\?.*", "/" + name + "?user=" + name + "&password=test");
  }

  DataSource source() {
    return new DriverManagerDataSource(url());
  }

  JdbcClient jdbc() {
    return JdbcClient.create(source());
  }

  /**
   * Each index, constraint and sequence by its definition, and each table by a digest of its rows.
   */
  static Map<String, String> contents(JdbcClient jdbc) {
    Map<String, String> contents = new TreeMap<>();
    jdbc.sql(
            """
        select indexname, indexdef from pg_indexes where schemaname = 'public'
        union all select conname, pg_get_constraintdef(oid) from pg_constraint where connamespace = 'public'::regnamespace and contype = 'f'
        union all select sequencename, last_value::text from pg_sequences
        union all select tablename, query_to_xml(format('select count(*), sum(hashtextextended(t::text, 0)) from %I t', tablename), true, true, '')::text
          from pg_tables where schemaname = 'public' and tablename <> 'flyway_schema_history'""")
        .query(
            row -> {
              contents.put(row.getString(1), row.getString(2));
            });
    return contents;
  }

  List<String> relations() {
    return jdbc()
        .sql("select relname from pg_class where relnamespace = 'public'::regnamespace")
        .query(String.class)
        .list();
  }

  @Override
  public void close() {
    superuser.sql("drop database " + name + " with (force)").update();
    superuser.sql("drop role " + name).update();
  }
}
