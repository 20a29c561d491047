package headroom.profiles;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.model.api.TemporalPrecisionEnum;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.TimeZone;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Converts between FHIR's time types and instants, whatever the machine's zone. */
public final class FhirTimes {
  private static final TimeZone UTC = TimeZone.getTimeZone("UTC");

  private FhirTimes() {}

  public static DateTimeType dateTime(Instant at) {
    return zulu(new DateTimeType(Date.from(at), precision(at), UTC));
  }

  public static InstantType instant(Instant at) {
    return zulu(new InstantType(Date.from(at), precision(at), UTC));
  }

  /** A period, open-ended when {@code end} is null. */
  public static Period period(Instant start, @Nullable Instant end) {
    var period = new Period().setStartElement(dateTime(start));
    return end == null ? period : period.setEndElement(dateTime(end));
  }

  /** Reads an exact moment; a bare date or a time with no offset is refused as ambiguous. */
  public static Instant read(BaseDateTimeType value, String field) {
    if (!value.hasValue()
        || value.getPrecision().compareTo(TemporalPrecisionEnum.DAY) <= 0
        || value.getTimeZone() == null) {
      throw ambiguous(field);
    }
    return value.getValue().toInstant();
  }

  /** Reads an exact moment from a URL; here too, one with no offset is refused. */
  public static Instant parse(String text, String field) {
    WrittenTime time;
    try {
      time = WrittenTime.parse(text, ZoneOffset.UTC, field);
    } catch (InvalidResourceException unreadable) {
      throw ambiguous(field);
    }
    if (!time.hasOffset()) {
      throw ambiguous(field);
    }
    return time.start();
  }

  /** A copy of what a client sent. HAPI parses a time without seconds, but cannot copy it. */
  public static Resource copy(Resource sent) {
    try {
      return sent.copy();
    } catch (IllegalArgumentException failure) {
      FhirContext.forR4Cached()
          .newTerser()
          .visit(
              sent,
              (resource, element, path, child, definition) -> {
                if (element instanceof BaseDateTimeType time
                    && time.getPrecision() == TemporalPrecisionEnum.MINUTE) {
                  throw new InvalidResourceException(
                      sent.fhirType() + "." + String.join(".", path),
                      "give the seconds too, as in 2027-01-12T13:00:00-05:00");
                }
              });
      throw failure;
    }
  }

  private static InvalidResourceException ambiguous(String field) {
    return new InvalidResourceException(
        field, "give a date, a time and an offset, such as 2027-01-12T13:00:00-05:00");
  }

  private static TemporalPrecisionEnum precision(Instant at) {
    return at.toEpochMilli() % 1000 == 0
        ? TemporalPrecisionEnum.SECOND
        : TemporalPrecisionEnum.MILLI;
  }

  private static <T extends BaseDateTimeType> T zulu(T value) {
    value.setTimeZoneZulu(true);
    return value;
  }
}
