package headroom.profiles.run;

import headroom.profiles.FacilityIds;
import headroom.profiles.FhirTimes;
import java.time.Instant;
import java.util.Optional;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Encounter.EncounterLocationComponent;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/**
 * A run's time at an ED, as the last entry of {@code Encounter.location} that is not the scene.
 *
 * @param transferred when the ED took over the patient's care
 */
public record Stay(String facility, @Nullable Instant arrived, @Nullable Instant transferred) {
  /** How errors name the entry. */
  public static final String FIELD = "Encounter.location";

  /** The ED that a client names, with the times it gives. */
  public static Optional<Stay> of(Encounter run, FacilityIds facilities) {
    return run.getLocation().stream()
        .filter(Stay::isAtFacility)
        .reduce((first, last) -> last)
        .map(
            entry ->
                new Stay(
                    facilities.of(entry.getLocation(), FIELD),
                    entry.getPeriod().hasStart()
                        ? FhirTimes.read(
                            entry.getPeriod().getStartElement(), FIELD + ".period.start")
                        : null,
                    entry.getPeriod().hasEnd()
                        ? FhirTimes.read(entry.getPeriod().getEndElement(), FIELD + ".period.end")
                        : null));
  }

  /** The ED of a stored run. */
  public static Optional<Stay> stored(Encounter run) {
    return of(run, (reference, field) -> reference.getReferenceElement().getIdPart());
  }

  static boolean isAtFacility(EncounterLocationComponent entry) {
    Reference place = entry.getLocation();
    return place.hasReference() ? !place.getReference().startsWith("#") : place.hasIdentifier();
  }
}
