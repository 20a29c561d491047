package headroom.server.capacity.facility;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.facility.FacilityProfile;
import headroom.server.access.Caller;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.terminology.Systems;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Reference;
import org.springframework.stereotype.Component;

/** Registers facilities and keeps their details. What a plan says of a facility is the server's. */
@Component
final class LocationWriter implements Writer<Location> {
  private final Store store;
  private final FacilityDirectory facilities;
  private final Transactions transactions;

  LocationWriter(Store store, FacilityDirectory facilities, Transactions transactions) {
    this.store = store;
    this.facilities = facilities;
    this.transactions = transactions;
  }

  @Override
  public Class<Location> type() {
    return Location.class;
  }

  @Override
  public Written create(Location location, Caller caller) {
    FacilityProfile.keepServerOwned(new Location(), location);
    List<String> warnings = FacilityProfile.settleCapabilities(new Location(), location);
    check(location);
    return new Written(
        location.hasId() ? store.put(location) : store.create(location), true, warnings);
  }

  @Override
  public Written update(Location current, Location next, Caller caller) {
    // Handlers rewrite the status without a client's lock, so it is read again under theirs.
    transactions.lock(FacilityDirectory.lockName(current.getIdPart()));
    Location stored = store.read(Location.class, current.getIdPart()).orElse(current);
    FacilityProfile.keepServerOwned(stored, next);
    List<String> warnings = FacilityProfile.settleCapabilities(stored, next);
    check(next);
    return new Written(store.put(next), false, warnings);
  }

  private void check(Location location) {
    FacilityProfile.check(location);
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
    for (Identifier identifier : location.getIdentifier()) {
      if (Systems.NHSN.equals(identifier.getSystem())) {
        requireUnique(identifier, location);
      }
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
