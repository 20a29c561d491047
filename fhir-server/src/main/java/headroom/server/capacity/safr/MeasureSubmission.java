package headroom.server.capacity.safr;

import headroom.profiles.capacity.CapacityReport;
import headroom.server.capacity.intake.ReportReceipts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.MeasureReport;
import org.hl7.fhir.r4.model.Period;
import org.jspecify.annotations.Nullable;

/** What one original, a Bundle or a bare MeasureReport, was read to say. */
record MeasureSubmission(List<Part> parts, List<String> warnings) {
  /**
   * One MeasureReport's counts.
   *
   * @param identity what tells it from another report of the same counts
   * @param timedByReceipt whether it says only "today", so that its time is that of its arrival
   */
  record Part(
      String facility,
      CapacityReport report,
      List<String> identity,
      boolean timedByReceipt,
      MeasureReport source) {
    boolean isRetraction() {
      return source.getStatus() == MeasureReport.MeasureReportStatus.ERROR;
    }

    /** Under which a later version, or a report with its identifier, finds what it counted. */
    List<UUID> names(@Nullable String original) {
      Period period = source.getPeriod();
      return Stream.concat(
              Stream.ofNullable(original),
              source.getIdentifier().stream()
                  .filter(Identifier::hasValue)
                  .map(id -> id.getSystem() + "|" + id.getValue()))
          .map(
              name ->
                  ReportReceipts.key(
                      Arrays.asList(
                          "derived",
                          name,
                          facility,
                          period.getStartElement().getValueAsString(),
                          period.getEndElement().getValueAsString())))
          .toList();
    }
  }

  /** Equal for two originals of one type that say the same, whatever their ids and placeholders. */
  UUID key(String type) {
    List<String> said = new ArrayList<>(List.of(type));
    for (Part part : parts) {
      said.add(part.facility());
      said.addAll(part.identity());
      part.report().counts().entrySet().stream()
          .map(count -> count.getKey().code() + "=" + count.getValue())
          .sorted()
          .forEach(said::add);
    }
    return ReportReceipts.key(said);
  }
}
