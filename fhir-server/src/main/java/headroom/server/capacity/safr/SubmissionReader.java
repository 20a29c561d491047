package headroom.server.capacity.safr;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.capacity.CapacityReport;
import headroom.profiles.capacity.MeasureTime;
import headroom.profiles.capacity.MeasuredCounts;
import headroom.profiles.capacity.ReportEnvelope;
import headroom.profiles.capacity.ReportedPlace;
import headroom.server.capacity.safr.MeasureSubmission.Part;
import headroom.subscriptions.PlanClock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.MeasureReport.MeasureReportStatus;
import org.springframework.stereotype.Component;

/** Reads an original: which facility counted what, and when. */
@Component
final class SubmissionReader {
  private final FacilityMatcher matcher;
  private final PlanClock clock;

  SubmissionReader(FacilityMatcher matcher, PlanClock clock) {
    this.matcher = matcher;
    this.clock = clock;
  }

  /** The facility of a bare report. */
  String facility(MeasureReport report) {
    return facility(report, new Bundle(), "MeasureReport");
  }

  MeasureSubmission read(MeasureReport report) {
    var submission = new MeasureSubmission(new ArrayList<>(), new ArrayList<>());
    add(submission, report, new Bundle(), "MeasureReport");
    return withCounts(submission, "MeasureReport.group");
  }

  MeasureSubmission read(Bundle bundle) {
    var submission = new MeasureSubmission(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < bundle.getEntry().size(); i++) {
      if (bundle.getEntry().get(i).getResource() instanceof MeasureReport report) {
        add(submission, report, bundle, "Bundle.entry[" + i + "].resource");
      }
    }
    return withCounts(submission, "Bundle.entry");
  }

  private void add(MeasureSubmission submission, MeasureReport report, Bundle bundle, String path) {
    if (!report.hasStatus()) {
      throw new InvalidResourceException(path + ".status", "use complete");
    }
    String facility = facility(report, bundle, path);
    Instant now = clock.now();
    Instant at = MeasureTime.of(report, bundle.getTimestampElement(), now, path);
    MeasuredCounts measured = MeasuredCounts.read(report, path);
    if (!measured.unknown().isEmpty()) {
      submission
          .warnings()
          .add(
              path
                  + ": these are not bed-capacity figures and were left out: "
                  + String.join(", ", measured.unknown()));
    }
    boolean complete = report.getStatus() == MeasureReportStatus.COMPLETE;
    if (!complete) {
      submission.warnings().add(path + ": its status is not complete, so its counts are not used");
    }
    var counts = new CapacityReport(at, complete ? measured.counts() : Map.of());
    requireAgreement(submission, facility, counts, path);
    if (!complete || !counts.counts().isEmpty()) {
      submission
          .parts()
          .add(new Part(facility, counts, identity(report, at), at.equals(now), report));
    }
  }

  private String facility(MeasureReport report, Bundle bundle, String path) {
    var envelope = new ReportEnvelope(bundle.getEntry(), report.getContained());
    return matcher.match(ReportedPlace.of(report, envelope), path + ".subject");
  }

  /** Two units of one hospital would otherwise each pass for the whole of it. */
  private static void requireAgreement(
      MeasureSubmission submission, String facility, CapacityReport report, String path) {
    for (Part other : submission.parts()) {
      if (other.facility().equals(facility) && other.report().at().equals(report.at())) {
        report
            .counts()
            .forEach(
                (figure, count) -> {
                  if (!other.report().counts().getOrDefault(figure, count).equals(count)) {
                    throw new InvalidResourceException(
                        path + ".subject",
                        "another report in this Bundle gives Location/%s a different %s for the same time; store each unit as a Location with partOf, register each place as its own facility, or send the total"
                            .formatted(facility, figure.name()));
                  }
                });
      }
    }
  }

  /** An identifier outlasts the time, which for a report of "today" is that of its receipt. */
  private static List<String> identity(MeasureReport report, Instant at) {
    Optional<Identifier> identifier =
        report.getIdentifier().stream().filter(Identifier::hasValue).findFirst();
    if (identifier.isEmpty()) {
      return List.of(at.toString());
    }
    return List.of(
        identifier.get().getSystem() + "|" + identifier.get().getValue(),
        report.getDateElement().hasValue()
            ? at.toString()
            : "until " + report.getPeriod().getEndElement().getValueAsString());
  }

  private static MeasureSubmission withCounts(MeasureSubmission submission, String field) {
    if (submission.parts().isEmpty()) {
      throw new InvalidResourceException(
          field,
          "there is no bed count here; code each group with a LOINC bed-capacity code and give its"
              + " initial-population count");
    }
    return submission;
  }
}
