package headroom.profiles.capacity;

import ca.uhn.fhir.model.api.TemporalPrecisionEnum;
import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Period;

/** When the counts of a MeasureReport held. */
public final class MeasureTime {
  private MeasureTime() {}

  /**
   * The earlier of the period's end and the report's date, since senders often give the whole of
   * today as the period. A bare day lasts to its end, at the offset of the report's other times.
   *
   * @param sent the Bundle's timestamp, which stands in for a missing date; it may be empty
   */
  public static Instant of(MeasureReport report, BaseDateTimeType sent, Instant now, String path) {
    Period period = report.getPeriod();
    BaseDateTimeType date = report.getDateElement().hasValue() ? report.getDateElement() : sent;
    BaseDateTimeType end = period.getEndElement();
    BaseDateTimeType start = period.getStartElement();
    if (!date.hasValue() && !end.hasValue()) {
      throw new InvalidResourceException(
          path + ".period", "give the period with its end, or the report's date");
    }
    ZoneId zone =
        Stream.of(date, end, start)
            .filter(time -> time.hasValue() && !isDay(time))
            .map(BaseDateTimeType::getTimeZone)
            .filter(Objects::nonNull)
            .map(TimeZone::toZoneId)
            .findFirst()
            .orElse(ZoneOffset.UTC);
    if (start.hasValue()) {
      Instant began = first(start, zone, path + ".period.start");
      CapacityReport.requirePast(began, now, path + ".period.start");
      if (end.hasValue() && last(end, zone, path + ".period.end").isBefore(began)) {
        throw new InvalidResourceException(
            path + ".period.end", "the period ends before it starts");
      }
    }
    Instant until = end.hasValue() ? last(end, zone, path + ".period.end") : Instant.MAX;
    if (!date.hasValue()) {
      if (!start.hasValue()) {
        CapacityReport.requirePast(
            first(end, zone, path + ".period.end"), now, path + ".period.end");
      }
      return earlier(until, now);
    }
    String field = path + ".date";
    CapacityReport.requirePast(earlier(until, first(date, zone, field)), now, field);
    return earlier(
        until, isDay(date) ? earlier(last(date, zone, field), now) : last(date, zone, field));
  }

  private static Instant first(BaseDateTimeType time, ZoneId zone, String field) {
    return isDay(time) ? day(time).atStartOfDay(zone).toInstant() : FhirTimes.read(time, field);
  }

  private static Instant last(BaseDateTimeType time, ZoneId zone, String field) {
    return isDay(time)
        ? day(time).plusDays(1).atStartOfDay(zone).toInstant().minusSeconds(1)
        : FhirTimes.read(time, field);
  }

  private static boolean isDay(BaseDateTimeType time) {
    return time.getPrecision() == TemporalPrecisionEnum.DAY;
  }

  private static LocalDate day(BaseDateTimeType time) {
    return LocalDate.parse(time.getValueAsString());
  }

  private static Instant earlier(Instant one, Instant other) {
    return one.isBefore(other) ? one : other;
  }
}
