package headroom.subscriptions;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The latest bed counts, less the stale ones. A facility that has none is unknown, not full. */
public final class FreshCounts {
  private final JdbcClient jdbc;
  private final Duration staleAfter;

  /** A count, and the time that it was true. */
  public record Count(int value, Instant at) {}

  public FreshCounts(JdbcClient jdbc, Duration staleAfter) {
    this.jdbc = jdbc;
    this.staleAfter = staleAfter;
  }

  /** One figure, by facility. */
  public Map<String, Count> of(String figure, Collection<String> facilities, Instant now) {
    Map<String, Count> counts = new HashMap<>();
    jdbc.sql(
            "select facility, count, at from capacity_latest where facility = any (?::text[]) and figure = ? and at >= ?")
        .param(facilities.toArray(String[]::new))
        .param(figure)
        .param(now.minus(staleAfter).atOffset(ZoneOffset.UTC))
        .query(
            row -> {
              counts.put(
                  row.getString("facility"),
                  new Count(
                      row.getInt("count"), row.getObject("at", OffsetDateTime.class).toInstant()));
            });
    return counts;
  }
}
