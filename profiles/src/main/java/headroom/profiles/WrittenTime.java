package headroom.profiles;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time as any URL gives it: a year, a month, a date, or a time of day to the minute or finer.
 *
 * @param start its first moment
 * @param end the first moment after it, by its precision
 * @param hasClock whether it gives a time of day
 * @param hasOffset whether it gives its own offset
 */
public record WrittenTime(Instant start, Instant end, boolean hasClock, boolean hasOffset) {
  /** A space stands for the T, or for a plus sign that was not escaped in the URL. */
  private static final Pattern SPELLING =
      Pattern.compile(
          "(?<year>\\d{4})(-(?<month>\\d\\d)(-(?<day>\\d\\d)"
              + "([T ](?<clock>\\d\\d:\\d\\d(?<seconds>:\\d\\d(\\.(?<fraction>\\d{1,9}))?)?)(?<offset>Z|[-+ ]\\d\\d(:\\d\\d)?)?)?)?)?",
          Pattern.CASE_INSENSITIVE);

  /**
   * Reads the text.
   *
   * @param zone where a time without an offset is meant
   * @param field the parameter that a refusal names
   */
  public static WrittenTime parse(String text, ZoneId zone, String field) {
    Matcher parts = SPELLING.matcher(text.strip());
    if (!parts.matches()) {
      throw new InvalidResourceException(
          field, "write '" + text + "' like 2027-01, 2027-01-12 or 2027-01-12T13:00:00-05:00");
    }
    try {
      LocalDate date =
          LocalDate.of(
              Integer.parseInt(parts.group("year")),
              numberOrOne(parts.group("month")),
              numberOrOne(parts.group("day")));
      if (parts.group("clock") == null) {
        Period length =
            parts.group("day") != null
                ? Period.ofDays(1)
                : parts.group("month") != null ? Period.ofMonths(1) : Period.ofYears(1);
        return new WrittenTime(
            date.atStartOfDay(zone).toInstant(),
            date.plus(length).atStartOfDay(zone).toInstant(),
            false,
            false);
      }
      LocalDateTime time = date.atTime(LocalTime.parse(parts.group("clock")));
      String offset = parts.group("offset");
      Instant start =
          time.toInstant(
              offset == null
                  ? onlyOffset(time, zone, field)
                  : ZoneOffset.of(offset.replace(' ', '+').toUpperCase(Locale.ROOT)));
      return new WrittenTime(start, start.plus(precision(parts)), true, offset != null);
    } catch (DateTimeException e) {
      throw new InvalidResourceException(
          field, "'" + text + "' is not on the calendar or the clock");
    }
  }

  private static int numberOrOne(@Nullable String digits) {
    return digits == null ? 1 : Integer.parseInt(digits);
  }

  private static Duration precision(Matcher parts) {
    String fraction = Objects.toString(parts.group("fraction"), "");
    return parts.group("seconds") == null
        ? Duration.ofMinutes(1)
        : Duration.ofNanos((long) Math.pow(10, 9 - fraction.length()));
  }

  private static ZoneOffset onlyOffset(LocalDateTime time, ZoneId zone, String field) {
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(time);
    if (offsets.size() != 1) {
      throw new InvalidResourceException(
          field, "the clocks change in " + zone + " at " + time + "; add an offset");
    }
    return offsets.get(0);
  }
}
