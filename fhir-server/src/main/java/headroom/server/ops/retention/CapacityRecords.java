package headroom.server.ops.retention;

import static java.util.stream.Collectors.toSet;

import headroom.profiles.capacity.CapacityProfile;
import headroom.server.capacity.intake.RetentionHook;
import headroom.server.storage.AgedResource;
import headroom.server.storage.AgedResources;
import headroom.terminology.ObservationCode;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.springframework.stereotype.Component;

/** Prunes capacity reports and their originals, but never the source of a latest figure. */
@Component
final class CapacityRecords {
  /**
   * An original is stored just before its reports. Waiting this much longer makes sure that the
   * pass has met them all, and so knows whether any of them stays.
   */
  private static final Duration AFTER_ITS_REPORTS = Duration.ofHours(1);

  private final RetentionHook ledger;
  private final AgedResources stored;

  CapacityRecords(RetentionHook ledger, AgedResources stored) {
    this.stored = stored;
    this.ledger = ledger;
  }

  int prune(RetentionPass sweep, Duration kept) {
    Set<String> needed = new HashSet<>();
    int erased = sweep.erase("Observation", kept, rows -> reports(rows, needed));
    // A correction makes a report younger than its original, so the pass may not have met it.
    stored
        .correctedLatestReports()
        .forEach(row -> noteOriginal((Observation) row.resource(), needed));
    Set<String> neededResources =
        needed.stream()
            .map(version -> new IdType(version).toVersionless().getValue())
            .collect(toSet());
    Duration longer = kept.plus(AFTER_ITS_REPORTS);
    for (String type : List.of("Bundle", "MeasureReport")) {
      erased += sweep.erase(type, longer, rows -> originals(rows, neededResources));
      // A sender that puts each day's counts to one id leaves a version a day.
      sweep.eraseVersions(type, longer, needed);
    }
    return erased;
  }

  /** The reports that can go. The originals of those that stay are added to {@code needed}. */
  private List<AgedResource> reports(List<AgedResource> rows, Set<String> needed) {
    List<Observation> reports =
        rows.stream()
            .map(row -> (Observation) row.resource())
            .filter(observation -> !ObservationCode.ED_STATUS.isIn(observation.getCode()))
            .toList();
    Set<String> forgotten = ledger.forgetSuperseded(reports);
    reports.stream()
        .filter(report -> !forgotten.contains(report.getIdPart()))
        .forEach(report -> noteOriginal(report, needed));
    return rows.stream().filter(row -> forgotten.contains(row.id())).toList();
  }

  private static void noteOriginal(Observation report, Set<String> needed) {
    report
        .getExtensionsByUrl(CapacityProfile.ORIGINAL)
        .forEach(link -> needed.add(((Reference) link.getValue()).getReference()));
  }

  private List<AgedResource> originals(List<AgedResource> rows, Set<String> needed) {
    List<AgedResource> unneeded =
        rows.stream().filter(row -> !needed.contains(row.type() + "/" + row.id())).toList();
    ledger.forgetReceipts(unneeded.stream().map(AgedResource::id).toList());
    return unneeded;
  }
}
