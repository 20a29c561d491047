package headroom.server.capacity.facility;

import headroom.profiles.InvalidResourceException;
import headroom.server.access.Caller;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import org.hl7.fhir.r4.model.Organization;
import org.springframework.stereotype.Component;

/** Stores the Organizations that run facilities. */
@Component
final class OrganizationWriter implements Writer<Organization> {
  private final Store store;

  OrganizationWriter(Store store) {
    this.store = store;
  }

  @Override
  public Class<Organization> type() {
    return Organization.class;
  }

  @Override
  public Written create(Organization organization, Caller caller) {
    check(organization);
    return Written.created(
        organization.hasId() ? store.put(organization) : store.create(organization));
  }

  @Override
  public Written update(Organization current, Organization next, Caller caller) {
    check(next);
    return Written.existing(store.put(next));
  }

  private static void check(Organization organization) {
    if (!organization.hasName() && !organization.hasIdentifier()) {
      throw new InvalidResourceException("Organization.name", "give a name or an identifier");
    }
  }
}
