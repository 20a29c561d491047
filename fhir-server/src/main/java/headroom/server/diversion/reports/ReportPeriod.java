package headroom.server.diversion.reports;

import headroom.profiles.Outcomes;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;

/** The period of a report: {@code start} is in it and {@code end} is not. */
record ReportPeriod(Instant start, Instant end) {
  /** The length of a report that gives no start: about the month that agencies review. */
  private static final int USUAL_DAYS = 30;

  private static final Pattern SPELLING =
      Pattern.compile("[12]\\d{3}(-\\d\\d(-\\d\\d(T[\\d:.]+(?<offset>Z|[+-]\\d\\d:\\d\\d)?)?)?)?");

  /**
   * Reads the parameters. A year, a month or a date is taken whole, on the plan's calendar. The end
   * defaults to the end of today.
   */
  static ReportPeriod parse(
      @Nullable String start, @Nullable String end, ZoneId zone, Instant now) {
    Instant until =
        end == null || end.isBlank()
            ? day(LocalDate.ofInstant(now, zone), zone).end()
            : read("end", end, zone).end();
    Instant from =
        start == null || start.isBlank()
            ? until.atZone(zone).minusDays(USUAL_DAYS).toInstant()
            : read("start", start, zone).start();
    if (!from.isBefore(until)) {
      throw bad("start", "must be before the end, which is " + until);
    }
    return new ReportPeriod(from, until);
  }

  /** How much of a stretch lies inside. One that has not ended runs until {@code now}. */
  Duration overlap(Instant from, @Nullable Instant until, Instant now) {
    Instant last = until == null ? now : until;
    Duration inside =
        Duration.between(from.isAfter(start) ? from : start, last.isBefore(end) ? last : end);
    return inside.isNegative() ? Duration.ZERO : inside;
  }

  private static ReportPeriod read(String parameter, String text, ZoneId zone) {
    // A space stands for the T, or for a plus sign that was not escaped in the URL.
    String value = text.strip().replaceFirst("^(.{10}) ", "$1T").replace(' ', '+');
    var spelling = SPELLING.matcher(value);
    try {
      if (spelling.matches()) {
        return switch (value.length()) {
          case 4 -> days(Year.parse(value).atDay(1), Year.parse(value).plusYears(1).atDay(1), zone);
          case 7 ->
              days(
                  YearMonth.parse(value).atDay(1),
                  YearMonth.parse(value).plusMonths(1).atDay(1),
                  zone);
          case 10 -> day(LocalDate.parse(value), zone);
          default ->
              moment(
                  spelling.group("offset") != null
                      ? OffsetDateTime.parse(value)
                      : local(parameter, LocalDateTime.parse(value), zone));
        };
      }
    } catch (DateTimeException e) {
      throw bad(parameter, "'" + text + "' is not on the calendar or the clock");
    }
    throw bad(
        parameter, "write '" + text + "' like 2027-01, 2027-01-12 or 2027-01-12T13:00:00-05:00");
  }

  private static OffsetDateTime local(String parameter, LocalDateTime time, ZoneId zone) {
    List<ZoneOffset> offsets = zone.getRules().getValidOffsets(time);
    if (offsets.size() != 1) {
      throw bad(parameter, "the clocks change in " + zone + " at " + time + "; add an offset");
    }
    return time.atOffset(offsets.get(0));
  }

  private static ReportPeriod moment(OffsetDateTime at) {
    return new ReportPeriod(at.toInstant(), at.toInstant());
  }

  private static ReportPeriod day(LocalDate date, ZoneId zone) {
    return days(date, date.plusDays(1), zone);
  }

  private static ReportPeriod days(LocalDate first, LocalDate after, ZoneId zone) {
    return new ReportPeriod(
        first.atStartOfDay(zone).toInstant(), after.atStartOfDay(zone).toInstant());
  }

  private static RuntimeException bad(String parameter, String problem) {
    return Outcomes.error(400, IssueType.INVALID, parameter, problem);
  }
}
