package headroom.subscriptions.delivery;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** How far each subscription's delivery has come, for those who run the server. */
public final class DeliveryProgress {
  private final JdbcClient jdbc;

  public DeliveryProgress(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /**
   * One subscription. It holds no secret.
   *
   * @param watches a topic's URL, or the resource type of classic criteria
   * @param endpoint without its query, which may hold a key
   * @param lag the age of the oldest event that the receiver has not taken
   * @param failures attempts that have failed since the last success
   */
  public record Row(
      String id,
      String owner,
      String status,
      String watches,
      String channel,
      @Nullable String endpoint,
      long events,
      long waiting,
      Duration lag,
      int failures,
      @Nullable String lastError,
      @Nullable Instant lastErrorAt,
      @Nullable Instant nextRetry) {}

  /** Every subscription, the one that lags most first. */
  public List<Row> all() {
    return jdbc.sql(
            """
            select id, owner, status, watches, channel, split_part(endpoint, '?', 1) as endpoint, numbered, delivered,
              failures, last_error, last_error_at, retry_at,
              coalesce((select (1000 * extract(epoch from clock_timestamp() - occurred))::bigint
                        from subscription_event join event on event.id = subscription_event.event
                        where subscription = s.id and number > delivered order by number limit 1), 0) as lag
            from subscription s order by lag desc, id""")
        .query(
            (row, index) ->
                new Row(
                    row.getString("id"),
                    row.getString("owner"),
                    row.getString("status"),
                    row.getString("watches"),
                    row.getString("channel"),
                    row.getString("endpoint"),
                    row.getLong("numbered"),
                    row.getLong("numbered") - row.getLong("delivered"),
                    Duration.ofMillis(row.getLong("lag")),
                    row.getInt("failures"),
                    row.getString("last_error"),
                    Subscribers.instant(row, "last_error_at"),
                    Subscribers.instant(row, "retry_at")))
        .list();
  }

  /** The age of the oldest committed change that no node has numbered yet. */
  public Duration numberingLag() {
    return Duration.ofMillis(
        jdbc.sql(
                "select coalesce((1000 * extract(epoch from clock_timestamp() - min(occurred)))::bigint, 0) from event_outbox")
            .query(Long.class)
            .single());
  }
}
