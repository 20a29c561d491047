package headroom.subscriptions;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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

  /** One figure, by facility: its own count, or else the sum of its units'. */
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
    sums(facilities, now.minus(staleAfter))
        .filter(sum -> sum.figure().equals(figure))
        .forEach(sum -> counts.putIfAbsent(sum.facility(), new Count(sum.value(), sum.at())));
    return counts;
  }

  /** A sum with a silent unit is left out: its zero would pass for a full hospital. */
  private Stream<UnitSums.Sum> sums(Collection<String> facilities, Instant freshSince) {
    List<RegisteredPart> units = new PartDirectory(jdbc).units(facilities);
    if (units.isEmpty()) {
      return Stream.empty();
    }
    List<UnitSums.UnitCount> counts =
        jdbc.sql(
                "select facility, figure, count, at, observation from capacity_latest where facility = any (?::text[])")
            .param(units.stream().map(RegisteredPart::id).toArray(String[]::new))
            .query(
                (row, number) ->
                    new UnitSums.UnitCount(
                        row.getString(1),
                        row.getString(2),
                        row.getInt(3),
                        row.getObject(4, OffsetDateTime.class).toInstant(),
                        row.getString(5)))
            .list();
    return UnitSums.of(units, counts, freshSince).stream()
        .filter(sum -> sum.silent() == 0 && !sum.at().isBefore(freshSince));
  }
}
