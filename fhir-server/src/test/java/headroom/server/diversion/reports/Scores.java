package headroom.server.diversion.reports;

import static java.util.stream.Collectors.joining;

import headroom.server.Client;
import java.util.Arrays;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.MeasureReport.MeasureReportGroupComponent;
import org.hl7.fhir.r4.model.Quantity;

/** Reads several metrics of a report as one line, with a dash for one that has no value. */
record Scores(MeasureReport report) {
  static Scores read(Client client, String plan, String query) {
    return new Scores(
        client
            .get("PlanDefinition/" + plan + "/$report?" + query)
            .ok()
            .resource(MeasureReport.class));
  }

  String of(String subject, String... metrics) {
    return Arrays.stream(metrics)
        .map(
            metric ->
                group(metric).getStratifierFirstRep().getStratum().stream()
                    .filter(stratum -> stratum.getValue().getText().equals(subject))
                    .map(stratum -> text(stratum.getMeasureScore()))
                    .findFirst()
                    .orElse("-"))
        .collect(joining(" "));
  }

  String total(String... metrics) {
    return Arrays.stream(metrics)
        .map(metric -> text(group(metric).getMeasureScore()))
        .collect(joining(" "));
  }

  private MeasureReportGroupComponent group(String metric) {
    return report.getGroup().stream()
        .filter(group -> group.getId().equals(metric))
        .findFirst()
        .orElseThrow();
  }

  private static String text(Quantity score) {
    return score.hasValue() ? score.getValue().toPlainString() : "-";
  }
}
