package headroom.server.capacity.safr;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.capacity.ReportEnvelope;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.fhir.write.WritePath;
import headroom.server.fhir.write.WriteTarget;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

/** Registers the facilities of a collection that has no reports, as SANER senders send first. */
@Component
final class FacilityEnrolment {
  private final Store store;
  private final Access access;

  /** Looked up late, because the write path is made of writers such as this one's. */
  private final ObjectProvider<WritePath> writes;

  FacilityEnrolment(Store store, Access access, ObjectProvider<WritePath> writes) {
    this.store = store;
    this.access = access;
    this.writes = writes;
  }

  /** Each Location and Organization keeps its id. One that is known already is left as it is. */
  Written register(Bundle bundle, Caller caller) {
    var envelope = new ReportEnvelope(bundle.getEntry(), List.of());
    List<String> warnings = new ArrayList<>();
    List<Location> locations =
        bundle.getEntry().stream()
            .map(Bundle.BundleEntryComponent::getResource)
            .filter(Location.class::isInstance)
            .map(location -> ((Location) location).copy())
            .sorted(Comparator.comparing(Location::hasPartOf))
            .toList();
    if (locations.isEmpty()) {
      throw new InvalidResourceException(
          "Bundle.entry", "add a MeasureReport of bed counts, or a Location to register");
    }
    for (Location location : locations) {
      access.require(caller, Action.CREATE, location);
      envelope
          .find(Organization.class, location.getManagingOrganization())
          .ifPresent(
              organization -> {
                addUnlessKnown(organization, caller, warnings);
                location
                    .getManagingOrganization()
                    .setReference("Organization/" + organization.getIdPart());
              });
      if (!addUnlessKnown(location, caller, warnings)) {
        warnings.add(
            "Location/%s is registered already and was not changed"
                .formatted(location.getIdPart()));
      }
    }
    return new Written(bundle.hasId() ? store.put(bundle) : store.create(bundle), true, warnings);
  }

  private boolean addUnlessKnown(Resource resource, Caller caller, List<String> warnings) {
    if (!resource.hasId() || resource.getId().startsWith("urn:")) {
      throw new InvalidResourceException(
          "Bundle.entry.resource.id",
          "give each " + resource.fhirType() + " the id to register it under");
    }
    WriteTarget target = WriteTarget.of(resource.getClass(), resource.getIdPart());
    if (store.read(resource.getClass(), resource.getIdPart()).isPresent()) {
      return false;
    }
    writes
        .getObject()
        .update(target, resource, caller)
        .warnings()
        .forEach(
            warning ->
                warnings.add(resource.fhirType() + "/" + resource.getIdPart() + ": " + warning));
    return true;
  }
}
