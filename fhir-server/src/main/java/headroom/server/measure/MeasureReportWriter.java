package headroom.server.measure;

import headroom.profiles.Invalid;
import headroom.server.access.Caller;
import headroom.server.write.Writer;
import headroom.server.write.Written;
import org.hl7.fhir.r4.model.MeasureReport;
import org.springframework.stereotype.Component;

/** Stores a bare MeasureReport. Only its subject is changed, to name the registered facility. */
@Component
final class MeasureReportWriter implements Writer<MeasureReport> {
  private final Submissions submissions;
  private final Originals originals;

  MeasureReportWriter(Submissions submissions, Originals originals) {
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
  public Written create(MeasureReport report, Caller caller) {
    return originals.create(report, submissions.read(report), caller);
  }

  @Override
  public Written update(MeasureReport current, MeasureReport next, Caller caller) {
    if (!current.getSubject().getReference().equals(next.getSubject().getReference())) {
      throw new Invalid(
          "MeasureReport.subject", "a report cannot move to another facility; post a new one");
    }
    return originals.update(next, submissions.read(current), submissions.read(next), caller);
  }
}
