package headroom.profiles.capacity;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import headroom.terminology.Figure;
import headroom.terminology.ObservationCode;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Reference;

/**
 * What one facility counted at one moment, whatever form it came in.
 *
 * @param counts the figures that the sender knew, in its order; an unknown one is absent, never 0
 */
public record CapacityReport(Instant at, Map<Figure, Integer> counts) {
  /** How far ahead a sender's clock may be. Kerberos allows the same, so hospitals keep to it. */
  public static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  public static boolean isFuture(Instant at, Instant now) {
    return at.isAfter(now.plus(CLOCK_SKEW));
  }

  static void requirePast(Instant at, Instant now, String field) {
    if (isFuture(at, now)) {
      throw new InvalidResourceException(
          field,
          "%s is in the future, for it is now %s; check the sender's clock and offset"
              .formatted(at, now));
    }
  }

  /** The report as an Observation with a component per figure. */
  public Observation toObservation(String facility) {
    var observation =
        new Observation()
            .setStatus(ObservationStatus.FINAL)
            .setCode(ObservationCode.CAPACITY_REPORT.concept())
            .setSubject(new Reference("Location/" + facility))
            .setEffective(FhirTimes.dateTime(at));
    counts.forEach(
        (figure, count) ->
            observation.addComponent().setCode(figure.concept()).setValue(new IntegerType(count)));
    return observation;
  }
}
