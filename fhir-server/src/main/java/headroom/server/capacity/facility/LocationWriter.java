package headroom.server.capacity.facility;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.facility.FacilityCapabilities;
import headroom.profiles.facility.FacilityProfile;
import headroom.profiles.facility.LocationKind;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PartDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.terminology.Systems;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Reference;
import org.springframework.stereotype.Component;

/**
 * Registers facilities and their parts, and keeps their details. What a plan says of a facility is
 * the server's.
 */
@Component
final class LocationWriter implements Writer<Location> {
  private final Store store;
  private final FacilityDirectory facilities;
  private final Transactions transactions;

  private final PartOfLinks links;

  LocationWriter(
      Store store, FacilityDirectory facilities, Transactions transactions, PartOfLinks links) {
    this.store = store;
    this.facilities = facilities;
    this.transactions = transactions;
    this.links = links;
  }

  @Override
  public Class<Location> type() {
    return Location.class;
  }

  @Override
  public void resolve(Location location, Caller caller) {
    boolean linked = links.link(location);
    if (!caller.has(Role.HEALTH_DEPARTMENT)
        && !caller.has(Role.ADMIN)
        && (!linked || facilities.parts().standing(location).kind() == LocationKind.FACILITY)) {
      throw Access.refusal(
          "A hospital may only write its own parts: give partOf a stored Location of its own, and leave out the type HOSP, the physical type si and any new NHSN id or CCN. The health department registers facilities.");
    }
  }

  @Override
  public Written create(Location location, Caller caller) {
    List<String> warnings = settle(new Location(), location);
    return new Written(
        location.hasId() ? store.put(location) : store.create(location), true, warnings);
  }

  @Override
  public Written update(Location current, Location next, Caller caller) {
    // Handlers rewrite the status without a client's lock, so it is read again under theirs.
    transactions.lock(FacilityDirectory.lockName(current.getIdPart()));
    Location stored = store.read(Location.class, current.getIdPart()).orElse(current);
    List<String> warnings = settle(stored, next);
    return new Written(store.put(next), false, warnings);
  }

  /** Checks the new version and completes it, and returns what its sender should know. */
  private List<String> settle(Location current, Location next) {
    FacilityProfile.keepServerOwned(current, next);
    List<String> warnings = new ArrayList<>(FacilityProfile.settleCapabilities(current, next));
    FacilityProfile.check(next);
    requireKnownOperator(next);
    links.requireKnown(next);
    links.requireTree(current, next);
    if (next.hasPartOf() && !links.link(next)) {
      links.unlink(next);
    }
    PartDirectory.Standing standing = facilities.parts().standing(next);
    if (standing.kind() == LocationKind.FACILITY) {
      next.getIdentifier().stream()
          .filter(identifier -> Systems.NHSN.equals(identifier.getSystem()))
          .forEach(identifier -> requireUnique(identifier, next));
      warnings.addAll(facilityWarnings(next));
      return warnings;
    }
    links.requireOwnIdentifiers(next, standing.facility());
    if (next.getExtension()
        .removeIf(extension -> FacilityCapabilities.URL.equals(extension.getUrl()))) {
      warnings.add(
          "Location.extension: only a facility has capabilities, so those stated here play no part; state them on the facility.");
    }
    if (standing.kind() == LocationKind.OTHER) {
      warnings.add(
          "Location.type: a home, a vehicle, an area or a kind of place is no facility, and has no counts or status. Every role can read it, so it must not identify a patient.");
    } else if (standing.facility() == null) {
      warnings.add(
          PartOfLinks.FIELD
              + ": a ward, a room or a bed is no facility, and this one is part of none, so it can have no counts; name its hospital.");
    }
    return warnings;
  }

  private static List<String> facilityWarnings(Location facility) {
    List<String> warnings = new ArrayList<>();
    String instead =
        PlanMark.of(facility).isPresent()
            ? "to change what crews see, post an Observation with the code ed-status and a status of its plan."
            : "only a facility in a plan can declare a status (an Observation with the code ed-status); set Location.status to inactive if it has closed.";
    if (facility.hasOperationalStatus()) {
      warnings.add(
          "Location.operationalStatus: this does not open or close a facility; " + instead);
    }
    if (facility.getStatus() == Location.LocationStatus.SUSPENDED) {
      warnings.add("Location.status: a suspended facility counts as active; " + instead);
    }
    if (facility.hasPartOf()) {
      warnings.add(
          PartOfLinks.FIELD
              + ": "
              + (PartDirectory.parentOf(facility).isPresent()
                  ? ""
                  : "it names no Location that is stored here. ")
              + "This Location is a facility of its own, so the counts of another must not include its beds.");
    }
    return warnings;
  }

  private void requireKnownOperator(Location location) {
    Reference organization = location.getManagingOrganization();
    if (organization.hasReference()
        && !organization.getReferenceElement().isAbsolute()
        && !organization.getReference().startsWith("#")
        && store
            .read(
                Organization.class,
                Objects.toString(organization.getReferenceElement().getIdPart(), ""))
            .isEmpty()) {
      throw new InvalidResourceException(
          "Location.managingOrganization",
          organization.getReference()
              + " is not known; store that Organization first, or leave the reference out");
    }
  }

  /** Reports are matched by NHSN id, so a second holder would stop the first one's reports. */
  private void requireUnique(Identifier identifier, Location location) {
    transactions.lock(Systems.NHSN + "|" + identifier.getValue());
    for (RegisteredFacility holder :
        facilities.findByIdentifier(Systems.NHSN, identifier.getValue())) {
      if (!holder.id().equals(location.getIdPart())) {
        throw new InvalidResourceException(
            "Location.identifier",
            "Location/"
                + holder.id()
                + " already has the NHSN id "
                + identifier.getValue()
                + "; update that facility");
      }
    }
  }
}
