package headroom.server.login;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Keys that the first node to need them makes, and that every node uses from then on. */
@Component
public final class SharedKeys {
  private final JdbcClient jdbc;

  SharedKeys(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** The key of this name; {@code fresh} becomes it if there is none yet. */
  public String get(String name, String fresh) {
    jdbc.sql("insert into access_key values (?, ?) on conflict do nothing")
        .params(name, fresh)
        .update();
    return jdbc.sql("select value from access_key where name = ?")
        .param(name)
        .query(String.class)
        .single();
  }
}
