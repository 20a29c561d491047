package headroom.server.capacity.safr;

import headroom.profiles.InvalidResourceException;
import headroom.server.access.Caller;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import org.hl7.fhir.r4.model.MeasureReport;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Stores a bare MeasureReport. Only its subject is changed, to name the registered facility. */
@Component
final class MeasureReportWriter implements Writer<MeasureReport> {
  private final SubmissionReader submissions;
  private final OriginalStore originals;

  MeasureReportWriter(SubmissionReader submissions, OriginalStore originals) {
    this.submissions = submissions;
    this.originals = originals;
  }

  @Override
  public Class<MeasureReport> type() {
    return MeasureReport.class;
  }

  @Override
  public void resolve(MeasureReport report, Caller caller) {
    String facility = submissions.facility(report);
    report.getSubject().setReference("Location/" + facility).setResource(null);
  }

  @Override
  public @Nullable String conditionSubject(MeasureReport report) {
    return report.getSubject().getReference();
  }

  @Override
  public Written create(MeasureReport report, Caller caller) {
    return originals.create(report, submissions.read(report), caller);
  }

  @Override
  public Written update(MeasureReport current, MeasureReport next, Caller caller) {
    if (!current.getSubject().getReference().equals(next.getSubject().getReference())) {
      throw new InvalidResourceException(
          "MeasureReport.subject", "a report cannot move to another facility; post a new one");
    }
    return originals.update(next, submissions.read(current), submissions.read(next), caller);
  }
}
