package headroom.server.capacity.imports;

import headroom.profiles.PlanMark;
import headroom.profiles.facility.FacilityProfile;
import headroom.server.support.tabular.TableHeader;
import headroom.terminology.Systems;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ContactPoint;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;

/**
 * One row of a facility list.
 *
 * @param id the id that the facility has if this row creates it
 * @param named whether the row gives that id, which is otherwise made from an identifier
 * @param details what the row says; what it leaves blank is absent
 */
record ListedFacility(String id, boolean named, Location details, ListedCapabilities capabilities) {
  /** A new facility with these details. */
  Location create() {
    var location =
        new Location()
            .setStatus(Location.LocationStatus.ACTIVE)
            .setMode(Location.LocationMode.INSTANCE);
    location.addType().addCoding(new Coding(Systems.ROLE_CODE, "HOSP", "Hospital"));
    location.getPhysicalType().addCoding(new Coding(Systems.PHYSICAL_TYPE, "si", "Site"));
    location.setManagingOrganization(new Reference("Organization/" + id)).setId(id);
    return appliedTo(location);
  }

  /**
   * A copy of a facility with these details. The row overrules the facility only if it is the row's
   * own and in no plan; otherwise it fills gaps, so that two lists never undo each other's work.
   */
  Location appliedTo(Location stored) {
    Location location = stored.copy();
    boolean overrules = id.equals(stored.getIdPart()) && PlanMark.of(stored).isEmpty();
    if (overrules) {
      location.setName(details.getName());
    } else if (!isCalled(location, details.getName())) {
      location.addAlias(details.getName());
    }
    for (Identifier identifier : details.getIdentifier()) {
      List<Identifier> held =
          location.getIdentifier().stream()
              .filter(each -> identifier.getSystem().equals(each.getSystem()))
              .toList();
      if (held.isEmpty()) {
        location.addIdentifier(identifier.copy());
      } else if (overrules
          && held.stream().noneMatch(each -> identifier.getValue().equals(each.getValue()))) {
        held.get(0).setValue(identifier.getValue());
      }
    }
    Address from = details.getAddress();
    Address to = location.getAddress();
    take(from.hasLine(), overrules || !to.hasLine(), () -> to.setLine(from.copy().getLine()));
    take(from.hasCity(), overrules || !to.hasCity(), () -> to.setCity(from.getCity()));
    take(
        from.hasDistrict(),
        overrules || !to.hasDistrict(),
        () -> to.setDistrict(from.getDistrict()));
    take(from.hasState(), overrules || !to.hasState(), () -> to.setState(from.getState()));
    take(
        from.hasPostalCode(),
        overrules || !to.hasPostalCode(),
        () -> to.setPostalCode(from.getPostalCode()));
    take(
        details.hasTelecom(),
        overrules || phone(location).isEmpty(),
        () ->
            phone(location)
                .orElseGet(location::addTelecom)
                .setSystem(ContactPoint.ContactPointSystem.PHONE)
                .setValue(details.getTelecomFirstRep().getValue()));
    boolean unplaced = !location.hasPosition() && PlanMark.of(stored).isEmpty();
    take(
        details.hasPosition(),
        overrules || unplaced,
        () -> location.setPosition(details.getPosition().copy()));
    take(details.hasStatus(), overrules, () -> location.setStatus(details.getStatus()));
    take(
        details.hasType(),
        overrules || typeInWords(location).isEmpty(),
        () ->
            typeInWords(location)
                .orElseGet(location::addType)
                .setText(details.getTypeFirstRep().getText()));
    for (Extension beds : details.getExtensionsByUrl(FacilityProfile.LICENSED_BEDS)) {
      Extension held = location.getExtensionByUrl(FacilityProfile.LICENSED_BEDS);
      if (held == null) {
        location.addExtension(beds.copy());
      } else if (overrules) {
        held.setValue(beds.getValue().copy());
      }
    }
    capabilities.applyTo(location, overrules);
    return location;
  }

  private static Optional<CodeableConcept> typeInWords(Location location) {
    return location.getType().stream().filter(type -> !type.hasCoding()).findFirst();
  }

  static Stream<String> names(Location location) {
    return Stream.concat(
            Stream.ofNullable(location.getName()),
            location.getAlias().stream().map(StringType::getValue))
        .filter(Objects::nonNull)
        .map(name -> TableHeader.key(name.replaceFirst("(?i)^the ", "")))
        .distinct();
  }

  private static boolean isCalled(Location location, String name) {
    return names(new Location().setName(name))
        .allMatch(key -> names(location).anyMatch(key::equals));
  }

  private static Optional<ContactPoint> phone(Location location) {
    return location.getTelecom().stream()
        .filter(each -> each.getSystem() == ContactPoint.ContactPointSystem.PHONE)
        .findFirst();
  }

  private static void take(boolean given, boolean wanted, Runnable copy) {
    if (given && wanted) {
      copy.run();
    }
  }
}
