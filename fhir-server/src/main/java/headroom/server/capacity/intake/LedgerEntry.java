package headroom.server.capacity.intake;

import headroom.profiles.PlanMark;
import headroom.profiles.capacity.CapacityProfile;
import headroom.profiles.capacity.CapacityReport;
import headroom.terminology.Figure;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.hl7.fhir.r4.model.Observation;
import org.jspecify.annotations.Nullable;

/**
 * A report as the ledger takes it.
 *
 * @param facility what was counted: a facility or a unit
 * @param plan the plan that the facility was in when the report was resolved
 * @param leastUsual for each figure, the lowest count before it that is usual
 * @param mostUsual and the highest
 * @param receipts the keys by which a resend will be known
 * @param seq its place in the order of receipt, or null for the last
 */
record LedgerEntry(
    String facility,
    @Nullable String plan,
    String lock,
    String observation,
    String at,
    boolean panel,
    List<String> figures,
    List<Integer> counts,
    List<Long> leastUsual,
    List<Long> mostUsual,
    List<String> categories,
    List<UUID> receipts,
    @Nullable Long seq) {

  /** PostgreSQL has no year 0, which is where {@link Instant} puts the start of FHIR's year 1. */
  private static final DateTimeFormatter WITH_ERA =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSSSSSX G", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  static String text(Instant at) {
    return WITH_ERA.format(at);
  }

  static LedgerEntry of(
      String id,
      Observation observation,
      CapacityReport report,
      List<UUID> receipts,
      @Nullable Long seq) {
    String facility = ReportWriter.facility(observation);
    List<UnusualCounts.Span> usual =
        report.counts().entrySet().stream()
            .map(count -> UnusualCounts.usualBefore(count.getKey(), count.getValue()))
            .toList();
    return new LedgerEntry(
        facility,
        PlanMark.of(observation).orElse(null),
        CapacityLedger.lockName(facility),
        id,
        text(report.at()),
        CapacityProfile.isPanel(observation),
        report.counts().keySet().stream().map(Figure::code).toList(),
        List.copyOf(report.counts().values()),
        usual.stream().map(UnusualCounts.Span::least).toList(),
        usual.stream().map(UnusualCounts.Span::most).toList(),
        categoriesOf(observation),
        receipts,
        seq);
  }

  /** Each category as {@code system|code} and as a bare code, the two ways to ask for it. */
  static List<String> categoriesOf(Observation observation) {
    return observation.getCategory().stream()
        .flatMap(category -> category.getCoding().stream())
        .filter(coding -> coding.hasCode())
        .<String>mapMulti(
            (coding, tokens) -> {
              tokens.accept(Objects.toString(coding.getSystem(), "") + "|" + coding.getCode());
              tokens.accept(coding.getCode());
            })
        .toList();
  }

  /** What the sender should know if its counts did not all become the latest. */
  List<String> lateness(Collection<String> latest) {
    List<String> late = figures.stream().filter(code -> !latest.contains(code)).toList();
    return late.isEmpty()
        ? List.of()
        : List.of(
            "A newer report stands, so these are kept as history only: " + String.join(", ", late));
  }
}
