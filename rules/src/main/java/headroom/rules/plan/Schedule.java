package headroom.rules.plan;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;

/** Times of day on the wall clock of a plan's zone, in order. */
public record Schedule(List<LocalTime> times, ZoneId zone) {

  /**
   * The first occurrence strictly after an instant. A time that daylight saving skips is moved on
   * by the length of the gap; one that it repeats occurs once, the first time.
   */
  public Instant next(Instant after) {
    LocalDate today = after.atZone(zone).toLocalDate();
    return today
        .datesUntil(today.plusDays(3))
        .flatMap(day -> times.stream().map(time -> day.atTime(time).atZone(zone).toInstant()))
        .filter(after::isBefore)
        .min(Comparator.naturalOrder())
        .orElseThrow();
  }
}
