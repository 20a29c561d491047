package headroom.server.diversion.reports;

import headroom.profiles.FhirTimes;
import headroom.profiles.PlanMark;
import headroom.rules.plan.Plan;
import headroom.terminology.Canonical;
import headroom.terminology.Systems;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Quantity;

/** Writes a report as a MeasureReport, or as the rows of a table. */
record ReportRenderer(Plan plan, Report report) {
  MeasureReport measureReport(ReportPeriod window, Instant now) {
    var resource =
        new MeasureReport()
            .setStatus(MeasureReport.MeasureReportStatus.COMPLETE)
            .setType(MeasureReport.MeasureReportType.SUMMARY)
            .setMeasure(Canonical.of("Measure", "plan-compliance"))
            .setDateElement(FhirTimes.dateTime(now))
            .setPeriod(FhirTimes.period(window.start(), window.end()));
    PlanMark.set(resource, plan.id());
    for (Metric metric : Metric.values()) {
      var group = resource.addGroup().setCode(metric.concept());
      group.setId(metric.code());
      report
          .value(metric, Report.TOTAL)
          .ifPresent(value -> group.setMeasureScore(quantity(metric, value)));
      var stratifier = group.addStratifier().addCode(metric.breakdown().concept());
      for (String subject : subjects(metric.breakdown())) {
        report
            .value(metric, subject)
            .ifPresent(
                value ->
                    stratifier
                        .addStratum()
                        .setValue(new CodeableConcept().setText(subject))
                        .setMeasureScore(quantity(metric, value)));
      }
    }
    return resource;
  }

  /** A header, a row for each facility or mode, and a row of totals whose first cell is blank. */
  List<List<Object>> table(Breakdown breakdown) {
    List<Metric> metrics =
        Arrays.stream(Metric.values()).filter(each -> each.breakdown() == breakdown).toList();
    List<List<Object>> rows = new ArrayList<>();
    List<Object> header = new ArrayList<>(List.of(breakdown.code(), "name"));
    metrics.forEach(metric -> header.add(metric.code()));
    rows.add(header);
    subjects(breakdown)
        .forEach(subject -> rows.add(row(subject, breakdown.nameOf(subject, plan), metrics)));
    rows.add(row(Report.TOTAL, "Total", metrics));
    return rows;
  }

  private List<Object> row(String subject, String name, List<Metric> metrics) {
    List<Object> row = new ArrayList<>(List.of(subject, name));
    metrics.forEach(
        metric -> row.add(report.value(metric, subject).map(Object.class::cast).orElse("")));
    return row;
  }

  private Set<String> subjects(Breakdown breakdown) {
    Set<String> subjects =
        new LinkedHashSet<>(
            breakdown == Breakdown.MODE ? plan.modes().keySet() : plan.facilities().keySet());
    subjects.addAll(report.subjects(breakdown));
    return subjects;
  }

  private static Quantity quantity(Metric metric, BigDecimal value) {
    String unit = metric.unit().ucum();
    return new Quantity().setValue(value).setUnit(unit).setSystem(Systems.UCUM).setCode(unit);
  }
}
