package headroom.profiles.capacity;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Reference;
import org.jspecify.annotations.Nullable;

/**
 * What a MeasureReport says about the facility that it counts.
 *
 * @param own the identifiers of its Location
 * @param id the id of its Location
 * @param enclosed whether that Location came along, so that the id may be the sender's own
 * @param operator the identifiers of the Organization that runs it, or else of the reporter
 * @param reference the literal reference to its Location
 * @param location that Location, if it came along
 */
public record ReportedPlace(
    List<Identifier> own,
    @Nullable String id,
    boolean enclosed,
    List<Identifier> operator,
    @Nullable String reference,
    @Nullable Location location) {
  static final String DEQM = "http://hl7.org/fhir/us/davinci-deqm/StructureDefinition/";
  static final String DATA_LOCATION = DEQM + "extension-dataLocation";

  public static ReportedPlace of(MeasureReport report, ReportEnvelope envelope) {
    Reference where = where(report, envelope);
    Optional<Location> location = envelope.find(Location.class, where);
    List<Identifier> operator =
        Stream.concat(
                location.map(Location::getManagingOrganization).stream(),
                Stream.of(report.getReporter()))
            .map(
                reference ->
                    identifiers(
                        reference,
                        envelope
                            .find(Organization.class, reference)
                            .map(Organization::getIdentifier)))
            .filter(identifiers -> !identifiers.isEmpty())
            .findFirst()
            .orElse(List.of());
    return new ReportedPlace(
        identifiers(where, location.map(Location::getIdentifier)),
        location.isPresent() ? location.get().getIdPart() : locationId(where),
        location.isPresent(),
        operator,
        where.getReference(),
        location.orElse(null));
  }

  /** The same clues, less an id that is another server's. */
  public ReportedPlace withoutId() {
    return new ReportedPlace(own, null, enclosed, operator, reference, location);
  }

  /** A summary report in the ballot form has no subject, and names its place in an extension. */
  private static Reference where(MeasureReport report, ReportEnvelope envelope) {
    return Stream.concat(
            Stream.of(report.getSubject()),
            report.getExtensionsByUrl(DATA_LOCATION).stream().map(Extension::getValue))
        .filter(Reference.class::isInstance)
        .map(Reference.class::cast)
        .filter(
            reference ->
                reference.hasIdentifier()
                    || locationId(reference) != null
                    || envelope.find(Location.class, reference).isPresent())
        .findFirst()
        .orElseGet(Reference::new);
  }

  private static @Nullable String locationId(Reference reference) {
    var id = new IdType(reference.getReference());
    return "Location".equals(id.getResourceType()) ? id.getIdPart() : null;
  }

  private static List<Identifier> identifiers(
      Reference reference, Optional<List<Identifier>> ofTarget) {
    return Stream.concat(Stream.of(reference.getIdentifier()), ofTarget.orElse(List.of()).stream())
        .filter(Identifier::hasValue)
        .toList();
  }
}
