package headroom.server.capacity.safr;

import headroom.profiles.InvalidResourceException;
import headroom.server.access.Access;
import headroom.server.access.Caller;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.stereotype.Component;

/** Stores a collection of bed-capacity reports, or of the facilities that will send them. */
@Component
final class BundleWriter implements Writer<Bundle> {

  private final SubmissionReader submissions;
  private final OriginalStore originals;
  private final FacilityEnrolment enrolment;

  BundleWriter(SubmissionReader submissions, OriginalStore originals, FacilityEnrolment enrolment) {
    this.submissions = submissions;
    this.originals = originals;
    this.enrolment = enrolment;
  }

  @Override
  public Class<Bundle> type() {
    return Bundle.class;
  }

  @Override
  public Written create(Bundle bundle, Caller caller) {
    check(bundle);
    return hasReports(bundle)
        ? originals.create(bundle, submissions.read(bundle), caller)
        : enrolment.register(bundle, caller);
  }

  @Override
  public Written update(Bundle current, Bundle next, Caller caller) {
    check(next);
    if (hasReports(current) != hasReports(next)) {
      throw new InvalidResourceException(
          "Bundle.entry", "this id holds another kind of Bundle; use a new id");
    }
    return hasReports(next)
        ? originals.update(next, submissions.read(current), submissions.read(next), caller)
        : Written.existing(enrolment.register(next, caller).resource());
  }

  private static boolean hasReports(Bundle bundle) {
    return bundle.getEntry().stream()
        .anyMatch(entry -> entry.getResource() instanceof MeasureReport);
  }

  private static void check(Bundle bundle) {
    if (bundle.getType() != Bundle.BundleType.COLLECTION) {
      throw new InvalidResourceException(
          "Bundle.type", "use collection; a transaction or batch is posted to the base");
    }
    for (int i = 0; i < bundle.getEntry().size(); i++) {
      Resource resource = bundle.getEntry().get(i).getResource();
      if (resource == null
          || !(resource instanceof MeasureReport || Access.tellsOfNoPatient(resource.fhirType()))) {
        throw new InvalidResourceException(
            "Bundle.entry[" + i + "].resource",
            "a collection holds MeasureReports with their Locations, Organizations and Devices;"
                + " send Observations in a transaction");
      }
    }
  }
}
