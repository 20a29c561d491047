package headroom.subscriptions.handlers;

import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The record of each status that a facility has had. */
public final class StatusHistory {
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

  /** The id of the latest declaration for a service, or with null for the whole ED. */
  public Optional<String> latest(String facility, @Nullable String service) {
    return jdbc.sql(
            "select observation from status_history where facility = ? and declares = ? order by at desc, seq desc limit 1")
        .params(facility, Objects.toString(service, ""))
        .query(String.class)
        .optional();
  }
}
