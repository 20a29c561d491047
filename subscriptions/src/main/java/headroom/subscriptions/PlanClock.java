package headroom.subscriptions;

import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The time by which plans run and reports age. It is real time, except in a demo with a frozen
 * clock, whose reading is kept in the database so that restarts and other nodes share it.
 */
public final class PlanClock {
  private final JdbcClient jdbc;
  private final Clock real;
  private final boolean frozen;

  public PlanClock(JdbcClient jdbc, Clock real, boolean frozen) {
    this.jdbc = jdbc;
    this.real = real;
    this.frozen = frozen;
  }

  /** The present, to the millisecond, which is as fine as FHIR's times are stored. */
  public Instant now() {
    return frozen
        ? jdbc.sql("select frozen_at from deployment")
            .query(OffsetDateTime.class)
            .single()
            .toInstant()
        : real.instant().truncatedTo(ChronoUnit.MILLIS);
  }

  public boolean isFrozen() {
    return frozen;
  }

  /** Moves a frozen clock forward to {@code to}. It never moves back. */
  public void advance(Instant to) {
    jdbc.sql("update deployment set frozen_at = greatest(frozen_at, ?)")
        .param(to.atOffset(ZoneOffset.UTC))
        .update();
  }
}
