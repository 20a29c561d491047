package headroom.profiles.capacity;

import headroom.profiles.FhirTimes;
import headroom.terminology.Systems;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/** Writes a facility's counts as a US SAFR 1.0.0 Bundle. */
public final class SafrBundle {
  private static final String MEASURE =
      "http://www.cdc.gov/nhsn/fhirportal/safr/ig/Measure/BedCapacityMeasure";
  private static final String HL7 = "http://terminology.hl7.org/CodeSystem/";
  private static final Set<String> NATIONAL = Set.of(Systems.NHSN, Systems.CCN, Systems.NPI);

  private final Bundle bundle = new Bundle().setType(Bundle.BundleType.COLLECTION);

  private SafrBundle() {}

  /** Gives each report a MeasureReport of its own, so that no figure seems newer than it is. */
  public static Bundle of(Location facility, List<CapacityReport> reports, Instant now) {
    var safr = new SafrBundle();
    safr.bundle.setTimestampElement(FhirTimes.instant(now)).setId(UUID.randomUUID().toString());
    Reference organization = safr.add(organization(facility));
    safr.add(device());
    Reference location = safr.add(location(facility).setManagingOrganization(organization));
    reports.forEach(report -> safr.add(measureReport(report, location, organization)));
    return safr.bundle;
  }

  private Reference add(Resource resource) {
    String url = "urn:uuid:" + UUID.randomUUID();
    bundle.addEntry().setFullUrl(url).setResource(resource);
    return new Reference(url);
  }

  private static Organization organization(Location facility) {
    var organization = new Organization().setActive(true).setName(facility.getName());
    organization.addType(concept("organization-type", "prov"));
    for (Identifier identifier : facility.getIdentifier()) {
      if (identifier.hasSystem() && NATIONAL.contains(identifier.getSystem())) {
        organization.addIdentifier(identifier);
      }
    }
    return organization.setTelecom(facility.getTelecom()).addAddress(facility.getAddress());
  }

  private static Device device() {
    var device = new Device().setManufacturer("Headroom");
    device.addDeviceName().setName("Headroom").setType(Device.DeviceNameType.MANUFACTURERNAME);
    return device;
  }

  /** Without what only this server knows: the plan, the status and the version. */
  private static Location location(Location facility) {
    Location location = facility.copy();
    location.setExtension(null).setMeta(null).setId(facility.getIdPart());
    return location.setPartOf(null).setEndpoint(null);
  }

  private static MeasureReport measureReport(
      CapacityReport report, Reference location, Reference organization) {
    var measured =
        new MeasureReport()
            .setStatus(MeasureReport.MeasureReportStatus.COMPLETE)
            .setType(MeasureReport.MeasureReportType.INDIVIDUAL)
            .setMeasure(MEASURE)
            .setSubject(location)
            .setReporter(organization)
            .setDateElement(FhirTimes.dateTime(report.at()))
            .setPeriod(FhirTimes.period(report.at(), report.at()))
            .setImprovementNotation(concept("measure-improvement-notation", "increase"));
    measured.addExtension(
        ReportedPlace.DEQM + "extension-measureScoring",
        concept("measure-scoring", "continuous-variable"));
    measured.addExtension(ReportedPlace.DATA_LOCATION, location);
    report
        .counts()
        .forEach(
            (figure, count) -> {
              var group = measured.addGroup().setCode(figure.concept());
              group.setId(figure.name() + "-bed-capacity-group");
              group
                  .addPopulation()
                  .setCode(concept("measure-population", "initial-population"))
                  .setCount(count)
                  .setId(figure.name() + "-initial-population");
            });
    return measured;
  }

  private static CodeableConcept concept(String system, String code) {
    return new CodeableConcept(new Coding(HL7 + system, code, null));
  }
}
