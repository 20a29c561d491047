package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.FhirTimes;
import java.time.Instant;
import java.util.Optional;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Observation;

/**
 * A new capacity report, encoded and indexed. That takes processor time, and needs no transaction.
 */
public final class PreparedReport {
  private final Observation report;
  private final String id;
  private final ReportIndex index;
  private final ReportRows.Row row;

  private PreparedReport(Observation report, String id, ReportIndex index, String body) {
    this.report = report;
    this.id = id;
    this.index = index;
    this.row = ReportRows.Row.of(id, body, index);
  }

  /** Empty for an Observation that only HAPI's DAO can index. It must not be changed after this. */
  public static Optional<PreparedReport> of(FhirContext fhir, Observation report, String id) {
    return ReportIndex.of(report)
        .map(
            index -> {
              report.setIdElement(null);
              report.getMeta().setVersionId(null).setLastUpdated(null);
              return new PreparedReport(
                  report, id, index, fhir.newJsonParser().encodeResourceToString(report));
            });
  }

  Observation report() {
    return report;
  }

  ReportIndex index() {
    return index;
  }

  ReportRows.Row row() {
    return row;
  }

  /** Gives the Observation its id, version and time. */
  void stored(Instant at) {
    report.setIdElement(new IdType("Observation", id, "1"));
    report.getMeta().setVersionId("1").setLastUpdatedElement(FhirTimes.instant(at));
  }
}
