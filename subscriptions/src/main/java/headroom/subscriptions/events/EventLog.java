package headroom.subscriptions.events;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The changes that wait in the {@link Outbox}, and each subscription's numbered events. */
public final class EventLog {
  /** A read stops with the event that passes this many bytes, so large resources fill no heap. */
  private static final int BYTES_PER_READ = 4 << 20;

  /** Keeps each pruning transaction short, even with a row for each of many subscribers. */
  private static final int EVENTS_PER_PRUNE = 500;

  private final JdbcClient jdbc;

  public EventLog(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** A change, and the number that one subscription knows it by. */
  public record Numbered(Event change, String subscription, long number) {}

  /** At most {@code limit} of a subscription's events, from {@code first} to {@code last}. */
  public record Range(String subscription, long first, long last, int limit) {}

  /** The oldest committed changes that have not been numbered. */
  public List<Event> waiting(int limit) {
    return jdbc.sql("select id as number, occurred, resource from event_outbox order by id limit ?")
        .param(limit)
        .query((row, index) -> event(row))
        .list();
  }

  /** Takes the changes out of the outbox, and keeps those that got a number. */
  public void file(List<Event> changes, List<Numbered> numbers) {
    jdbc.sql(
            """
            with given (event, subscription, number) as (select * from unnest(?::bigint[], ?::text[], ?::bigint[])),
            taken as (delete from event_outbox where id = any(?) returning id, occurred, resource),
            kept as (insert into event select * from taken where id in (select event from given)),
            filed as (insert into subscription_event select subscription, number, event from given)
            update subscription set numbered = latest.number
            from (select subscription, max(number) as number from given group by subscription) latest
            where id = latest.subscription""")
        .param(numbers.stream().mapToLong(one -> one.change().number()).toArray())
        .param(numbers.stream().map(Numbered::subscription).toArray(String[]::new))
        .param(numbers.stream().mapToLong(Numbered::number).toArray())
        .param(changes.stream().mapToLong(Event::number).toArray())
        .update();
  }

  /** The events still kept in each range, in order, by subscription. */
  public Map<String, List<Event>> read(List<Range> ranges) {
    var events = new HashMap<String, List<Event>>();
    if (ranges.isEmpty()) {
      return events;
    }
    // With both bounds inside the page, PostgreSQL may sort the whole backlog to find its start.
    jdbc.sql(
            """
            select wanted.subscription, number, occurred, resource
            from unnest(?::text[], ?::bigint[], ?::bigint[], ?::int[]) wanted (subscription, low, high, size),
            lateral (select number, occurred, resource,
                       sum(octet_length(resource)) over (order by number) - octet_length(resource) as ahead
                     from (select number, event from subscription_event
                           where subscription = wanted.subscription and number >= low
                           order by number limit size) page
                     join event on event.id = page.event) found
            where number <= high and ahead < ? order by number""")
        .param(ranges.stream().map(Range::subscription).toArray(String[]::new))
        .param(ranges.stream().mapToLong(Range::first).toArray())
        .param(ranges.stream().mapToLong(Range::last).toArray())
        .param(ranges.stream().mapToInt(Range::limit).toArray())
        .param(BYTES_PER_READ)
        .query(
            row -> {
              events
                  .computeIfAbsent(row.getString("subscription"), id -> new ArrayList<>())
                  .add(event(row));
            });
    return events;
  }

  /** Deletes events older than the retention, except those that are still being pushed. */
  public void prune(Duration retention) {
    int deleted;
    do {
      deleted =
          jdbc.sql(
                  """
              delete from event where id in (
                select id from event
                where occurred < (select least(now() - make_interval(secs => ?), min(occurred))
                                  from subscription s
                                  join subscription_event on subscription = s.id and number = delivered + 1
                                  join event owed on owed.id = subscription_event.event
                                  where status = 'active' and channel <> 'websocket')
                order by occurred limit ?)""")
              .params(retention.toSeconds(), EVENTS_PER_PRUNE)
              .update();
    } while (deleted == EVENTS_PER_PRUNE && !Thread.currentThread().isInterrupted());
  }

  private static Event event(ResultSet row) throws SQLException {
    return new Event(
        row.getLong("number"),
        row.getObject("occurred", OffsetDateTime.class).toInstant(),
        row.getString("resource"));
  }
}
