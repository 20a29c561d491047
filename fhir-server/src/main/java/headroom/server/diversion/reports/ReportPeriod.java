package headroom.server.diversion.reports;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.WrittenTime;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;

/** The period of a report: {@code start} is in it and {@code end} is not. */
record ReportPeriod(Instant start, Instant end) {
  /** The length of a report that gives no start: about the month that agencies review. */
  private static final int USUAL_DAYS = 30;

  /**
   * Reads the parameters. A year, a month or a date is taken whole, on the plan's calendar. The end
   * defaults to the end of today.
   */
  static ReportPeriod parse(
      @Nullable String start, @Nullable String end, ZoneId zone, Instant now) {
    Instant until =
        end == null || end.isBlank()
            ? LocalDate.ofInstant(now, zone).plusDays(1).atStartOfDay(zone).toInstant()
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
    try {
      WrittenTime time = WrittenTime.parse(text, zone, parameter);
      return new ReportPeriod(time.start(), time.hasClock() ? time.start() : time.end());
    } catch (InvalidResourceException unreadable) {
      throw bad(parameter, unreadable.problem());
    }
  }

  private static RuntimeException bad(String parameter, String problem) {
    return Outcomes.error(400, IssueType.INVALID, parameter, problem);
  }
}
