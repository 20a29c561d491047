package headroom.server.ops.retention;

import static java.time.temporal.ChronoUnit.DAYS;

import java.time.Duration;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.convert.DurationUnit;

/**
 * The settings under {@code headroom.retention}: how long each kind of record is kept after its
 * last change. Unset means for ever, because the law that says otherwise differs by state.
 */
@ConfigurationProperties("headroom.retention")
record RetentionSettings(
    @DurationUnit(DAYS) @Nullable Duration capacity,
    @DurationUnit(DAYS) @Nullable Duration runs,
    @DurationUnit(DAYS) @Nullable Duration missions,
    @DurationUnit(DAYS) @Nullable Duration duties,
    @DurationUnit(DAYS) @Nullable Duration notices,
    @DurationUnit(DAYS) @Nullable Duration audit) {
  /** Catches a 0 meant as "for ever" and a 6m meant as months, which would each erase it all. */
  private static final Duration SHORTEST = Duration.ofDays(1);

  /** A century: as good as for ever, and still a date that the database can hold. */
  private static final Duration LONGEST = Duration.ofDays(36_500);

  RetentionSettings {
    if (Stream.of(capacity, runs, missions, duties, notices, audit)
        .anyMatch(
            kept ->
                kept != null && (kept.compareTo(SHORTEST) < 0 || kept.compareTo(LONGEST) > 0))) {
      throw new IllegalArgumentException(
          "give each period in days, from 1d to 36500d, or leave it out to keep everything");
    }
  }
}
