package headroom.server.diversion.reports;

import headroom.profiles.FhirTimes;
import headroom.rules.plan.Plan;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;

/** Writes the episodes that touch a period as Parameters, or as the rows of a table. */
record Timeline(Plan plan, List<Episode> episodes, ReportPeriod window, Instant now) {
  Parameters parameters() {
    var parameters =
        new Parameters()
            .addParameter("period", FhirTimes.period(window.start(), window.end()))
            .addParameter("now", FhirTimes.instant(now));
    for (Episode episode : episodes) {
      boolean mode = episode.of() == Breakdown.MODE;
      var entry = parameters.addParameter().setName(mode ? "activation" : "episode");
      entry.addPart().setName(episode.of().code()).setValue(new CodeType(episode.subject()));
      entry.addPart().setName("name").setValue(new StringType(name(episode)));
      if (mode) {
        entry.addPart().setName("reason").setValue(new StringType(episode.detail()));
      } else {
        entry.addPart().setName("status").setValue(new CodeType(episode.status()));
        entry.addPart().setName("declared").setValue(new CodeType(episode.detail()));
      }
      entry.addPart().setName("period").setValue(FhirTimes.period(episode.start(), episode.end()));
      entry.addPart().setName("hours").setValue(new DecimalType(hours(episode)));
    }
    return parameters;
  }

  /** Times are the plan's, with their offsets. */
  List<List<Object>> table() {
    List<List<Object>> rows = new ArrayList<>();
    rows.add(List.of("kind", "id", "name", "status", "detail", "start", "end", "hours"));
    for (Episode each : episodes) {
      rows.add(
          List.of(
              each.of().code(),
              each.subject(),
              name(each),
              each.status(),
              each.detail(),
              local(each.start()),
              local(each.end()),
              hours(each)));
    }
    return rows;
  }

  private String name(Episode episode) {
    return episode.of().nameOf(episode.subject(), plan);
  }

  private BigDecimal hours(Episode episode) {
    return Report.rounded(MetricCounts.hours(window.overlap(episode.start(), episode.end(), now)));
  }

  private String local(@Nullable Instant at) {
    return at == null ? "" : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(at.atZone(plan.zone()));
  }
}
