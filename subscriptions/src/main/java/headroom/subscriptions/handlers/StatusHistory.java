package headroom.subscriptions.handlers;

import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The record of each status that a facility has had. */
public final class StatusHistory {
  /** A declaration that took effect, and the Observation that made it. */
  public record Declared(Instant at, String observation) {}

  private final JdbcClient jdbc;

  public StatusHistory(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  void add(
      FacilityStatus status, Instant at, @Nullable String observation, @Nullable String declares) {
    jdbc.sql(
            "insert into status_history (facility, at, declared, effective, observation, declares) values (?, ?, ?, ?, ?, ?)")
        .params(
            status.facility(),
            at.atOffset(ZoneOffset.UTC),
            status.declared().status(),
            status.effective().code())
        .param(observation)
        .param(declares)
        .update();
  }

  /** The latest declarations for a service, or for the whole ED when it is null, newest first. */
  public List<Declared> latest(String facility, @Nullable String service, int count) {
    return jdbc.sql(
            "select at, observation from status_history where facility = ? and declares = ? order by at desc, seq desc limit ?")
        .params(facility, Objects.toString(service, ""), count)
        .query(
            (row, number) ->
                new Declared(
                    row.getObject("at", OffsetDateTime.class).toInstant(),
                    row.getString("observation")))
        .list();
  }
}
