package headroom.server.diversion.plans;

import static java.util.Objects.requireNonNull;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanCodes;
import headroom.profiles.PlanMark;
import headroom.profiles.facility.FacilityCapabilities;
import headroom.profiles.facility.StatusExtension;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.server.capacity.facility.RegisteredSites;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.HandlerResources;
import headroom.terminology.BuiltInCapabilities;
import headroom.terminology.Systems;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Organization;
import org.springframework.stereotype.Component;

/** Publishes a plan's facilities as Locations and Organizations, keeping what others have added. */
@Component
final class PlanFacilities {

  private final Store store;
  private final FacilityDirectory directory;
  private final Transactions transactions;

  PlanFacilities(Store store, Transactions transactions, FacilityDirectory directory) {
    this.directory = directory;
    this.store = store;
    this.transactions = transactions;
  }

  void publish(Plan plan) {
    for (Location listed : store.search(Location.class, "plan=" + plan.id())) {
      if (!plan.facilities().containsKey(listed.getIdPart())) {
        // It stays registered, with its history, and may go on reporting beds.
        Location location = locked(listed.getIdPart());
        PlanMark.clear(location);
        FacilityCapabilities.showStated(location);
        dropStatus(location);
        store.put(location);
      }
    }
    plan.facilities().values().forEach(facility -> publish(plan, facility));
  }

  private void publish(Plan plan, Facility facility) {
    Location location = locked(facility.id());
    Optional<String> other = PlanMark.of(location).filter(id -> !id.equals(plan.id()));
    if (other.isPresent()) {
      throw new InvalidResourceException(
          "facilities." + facility.id(),
          "it is in the plan "
              + other.get()
              + ", and a facility can be in one only; give it another id, or take it out of that plan");
    }
    Organization organization =
        store
            .read(Organization.class, facility.id())
            .orElseGet(Organization::new)
            .setActive(true)
            .setName(facility.name());
    organization.setId(facility.id());
    facility
        .identifiers()
        .forEach(
            (kind, value) -> {
              identify(organization.getIdentifier(), kind, value);
              identify(location.getIdentifier(), kind, value);
            });
    store.put(organization);
    describe(facility, location);
    location.setManagingOrganization(HandlerResources.organization(plan, facility.id()));
    PlanMark.set(location, plan.id());
    PlanMark.setGroups(location, facility.groups());
    showCapabilities(plan, facility, location);
    store.put(location);
  }

  /**
   * Corrects the Locations that show other capabilities than the plan's, and tells how many it did.
   */
  int publishCapabilities(Plan plan) {
    List<Facility> outdated =
        plan.facilities().values().stream()
            .filter(
                facility ->
                    directory
                        .find(facility.id())
                        .filter(
                            known ->
                                !Set.copyOf(known.capabilities())
                                        .equals(Set.copyOf(facility.capabilities()))
                                    || !Set.copyOf(known.assumed())
                                        .equals(Set.copyOf(facility.assumed())))
                        .isPresent())
            .toList();
    for (Facility facility : outdated) {
      Location location = locked(facility.id());
      showCapabilities(plan, facility, location);
      store.put(location);
    }
    return outdated.size();
  }

  private static void showCapabilities(Plan plan, Facility facility, Location location) {
    new FacilityCapabilities(facility.capabilities(), facility.assumed())
        .writeTo(
            location,
            code ->
                BuiltInCapabilities.has(code)
                    ? BuiltInCapabilities.coding(code)
                    : new Coding(
                        PlanCodes.capabilities(plan.id()),
                        code,
                        requireNonNull(plan.capabilities().get(code)).display()));
  }

  private static void describe(Facility facility, Location location) {
    location
        .setName(facility.name())
        .setStatus(Location.LocationStatus.ACTIVE)
        .setMode(Location.LocationMode.INSTANCE)
        .setPhysicalType(new CodeableConcept(new Coding(Systems.PHYSICAL_TYPE, "si", "Site")))
        .setDescription(
            facility.sample()
                ? "A sample facility: the policy names none."
                : facility.approximate() ? "The position is approximate." : null);
    location
        .getPosition()
        .setLatitude(facility.position().latitude())
        .setLongitude(facility.position().longitude());
    if (facility.city() != null) {
      location.getAddress().setCity(facility.city());
    }
    if (facility.state() != null) {
      location.getAddress().setState(facility.state());
    }
    if (facility.isEd() && !location.hasType()) {
      location.addType(new CodeableConcept(new Coding(Systems.ROLE_CODE, "ER", "Emergency room")));
    }
    if (!facility.hasStatus()) {
      dropStatus(location);
    }
  }

  private static void identify(List<Identifier> identifiers, String kind, String value) {
    String system = requireNonNull(RegisteredSites.IDENTIFIER_SYSTEMS.get(kind), kind);
    identifiers.removeIf(identifier -> system.equals(identifier.getSystem()));
    identifiers.add(new Identifier().setSystem(system).setValue(value));
  }

  private static void dropStatus(Location location) {
    location.getExtension().removeIf(extension -> StatusExtension.URL.equals(extension.getUrl()));
  }

  private Location locked(String id) {
    transactions.lock(FacilityDirectory.lockName(id));
    Location location = store.read(Location.class, id).orElseGet(Location::new);
    location.setId(id);
    return location;
  }
}
