package headroom.profiles.facility;

import headroom.profiles.FhirTimes;
import headroom.terminology.Canonical;
import headroom.terminology.EdStatus;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.hl7.fhir.r4.model.BaseDateTimeType;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DomainResource;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Location;

/**
 * A facility's present status, as its Location carries it.
 *
 * @param declared the plan's own code
 * @param effective what crews must act on, once modes are applied
 * @param since when the effective status began
 */
public record StatusExtension(Coding declared, EdStatus effective, Instant since) {
  public static final String URL = Canonical.structure("ed-status");

  public static Optional<StatusExtension> of(Location location) {
    return location.getExtensionsByUrl(URL).stream().findFirst().map(StatusExtension::read);
  }

  private static StatusExtension read(Extension extension) {
    var effective = (Coding) extension.getExtensionByUrl("effective").getValue();
    var since = (BaseDateTimeType) extension.getExtensionByUrl("since").getValue();
    return new StatusExtension(
        (Coding) extension.getExtensionByUrl("declared").getValue(),
        EdStatus.valueOf(effective.getCode().toUpperCase(Locale.ROOT)),
        since.getValue().toInstant());
  }

  /** Replaces the resource's status with this one, and returns the extension for further parts. */
  public Extension writeTo(DomainResource resource) {
    resource.getExtension().removeIf(extension -> URL.equals(extension.getUrl()));
    Extension extension = resource.addExtension().setUrl(URL);
    extension.addExtension("declared", declared);
    extension.addExtension("effective", effective.coding());
    extension.addExtension("since", FhirTimes.dateTime(since));
    return extension;
  }

  /**
   * Whether the facility has never given a status, and is only taken to be in its plan's normal
   * one.
   */
  public static boolean isAssumed(Location location) {
    return location.getExtensionsByUrl(URL).stream()
        .anyMatch(status -> status.hasExtension("assumed"));
  }
}
