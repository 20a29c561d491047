package headroom.server.capacity.intake;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.PlanMark;
import headroom.profiles.capacity.CapacityProfile;
import headroom.profiles.capacity.CapacityReport;
import headroom.server.access.Caller;
import headroom.server.fhir.write.CurrentRequest;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.Store;
import headroom.terminology.ObservationCode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.hl7.fhir.r4.model.Extension;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Stores capacity reports and their corrections. It takes every Observation but a status. */
@Component
public final class ReportWriter implements Writer<Observation> {
  private final Store store;
  private final FacilityDirectory facilities;
  private final PlanClock clock;
  private final CapacityLedger ledger;
  private final ReportReceipts receipts;
  private final PlanFeed plans;
  private final CurrentRequest request;

  ReportWriter(
      Store store,
      FacilityDirectory facilities,
      PlanClock clock,
      CapacityLedger ledger,
      ReportReceipts receipts,
      PlanFeed plans,
      CurrentRequest request) {
    this.request = request;
    this.store = store;
    this.facilities = facilities;
    this.clock = clock;
    this.ledger = ledger;
    this.receipts = receipts;
    this.plans = plans;
  }

  @Override
  public Class<Observation> type() {
    return Observation.class;
  }

  @Override
  public boolean handles(Observation observation) {
    return !ObservationCode.ED_STATUS.isIn(observation.getCode());
  }

  @Override
  public void resolve(Observation observation, Caller caller) {
    mark(observation, ReportSubject.resolve(observation, facilities).plan());
  }

  /** Replaces whatever the client claims in the marks that the server writes. */
  static void mark(Observation observation, @Nullable String plan) {
    observation.getExtension().removeIf(each -> CapacityProfile.ORIGINAL.equals(each.getUrl()));
    UnusualCounts.unmark(observation);
    PlanMark.clear(observation);
    if (plan != null) {
      PlanMark.set(observation, plan);
    }
  }

  @Override
  public @Nullable String conditionSubject(Observation report) {
    return report.getSubject().getReference();
  }

  @Override
  public Written create(Observation observation, Caller caller) {
    List<String> warnings = settle(observation);
    return record(observation).warn(warnings);
  }

  /** Leaves out what a lenient sender can do without, and returns what it should know. */
  List<String> settle(Observation report) {
    List<String> warnings = new ArrayList<>();
    List<String> unknown =
        request.isLenient() ? CapacityProfile.dropUnknownFigures(report) : List.of();
    if (!unknown.isEmpty()) {
      warnings.add(
          "Observation.component: these are no figures, and were left out: "
              + String.join(", ", unknown));
    }
    ReportSubject.unit(report)
        .filter(unit -> !unit.open() && !CapacityProfile.isWithdrawn(report))
        .ifPresent(
            unit ->
                warnings.add(
                    "Observation.subject: Location/"
                        + unit.id()
                        + " is closed, or lies within a Location that is, so its counts are in no sum."));
    return warnings;
  }

  private Written record(Observation observation) {
    Instant now = clock.now();
    CapacityReport report = CapacityProfile.check(observation, now);
    String facility = facility(observation);
    List<UUID> keys = keys(observation);
    Optional<String> earlier = receipts.find(facility, keys);
    if (earlier.isPresent()) {
      return resent(observation, report, earlier.get());
    }
    String id = observation.hasId() ? observation.getIdPart() : Store.newId();
    if (CapacityProfile.isWithdrawn(observation)) {
      keys.forEach(key -> receipts.put(key, id));
      return new Written(storeNew(observation, id), true, List.of());
    }
    // The ledger comes first, since the counts that it replaces decide the report's mark.
    var entry = LedgerEntry.of(id, observation, report, keys, null);
    CapacityLedger.Entered entered = ledger.record(entry);
    Optional<String> doubt = UnusualCounts.check(observation, report, entered.replaced());
    if (doubt.isPresent()) {
      ledger.recategorise(id, observation, report.at());
    }
    Observation stored = storeNew(observation, id);
    plans.reported(observation, report.at(), entered.latest(), now);
    return new Written(stored, true, doubt.stream().toList())
        .warn(entry.lateness(entered.latest().keySet()));
  }

  @Override
  public Written update(Observation current, Observation next, Caller caller) {
    ReportSubject.followStored(current, next, facilities);
    List<String> warnings = settle(next);
    String facility = facility(current);
    if (!facility.equals(facility(next))) {
      throw new InvalidResourceException(
          "Observation.subject",
          "a report cannot move to another facility; set it to entered-in-error and post a new one");
    }
    Instant now = clock.now();
    CapacityReport report = CapacityProfile.check(next, now);
    if (!CapacityProfile.kind(current).equals(CapacityProfile.kind(next))) {
      throw new InvalidResourceException(
          "Observation.code",
          "a report cannot become another kind; set it to entered-in-error and post a new one");
    }
    List<UUID> keys = keys(next);
    for (UUID key : keys) {
      Optional<String> holder = receipts.find(facility, List.of(key));
      if (holder.isPresent() && !holder.get().equals(current.getIdPart())) {
        throw taken(holder.get());
      }
      receipts.put(key, current.getIdPart());
    }
    for (Extension original : current.getExtensionsByUrl(CapacityProfile.ORIGINAL)) {
      next.addExtension(original.copy());
    }
    if (UnusualCounts.isMarked(current)
        && CapacityProfile.read(current).counts().equals(report.counts())) {
      UnusualCounts.mark(next);
    }
    Observation stored = store.put(next);
    Instant before = CapacityProfile.read(current).at();
    plans.correcting(
        next,
        now,
        () -> {
          Optional<Long> place = ledger.withdraw(facility, before, current.getIdPart());
          if (!CapacityProfile.isWithdrawn(stored)) {
            ledger.record(
                LedgerEntry.of(stored.getIdPart(), stored, report, List.of(), place.orElse(null)));
          }
        });
    return Written.existing(stored).warn(warnings);
  }

  private Observation storeNew(Observation observation, String id) {
    return observation.hasId() ? store.put(observation) : store.create(observation, id);
  }

  /** Answers a resend with what is stored, even if that has been corrected since. */
  private Written resent(Observation sent, CapacityReport report, String id) {
    Observation stored = store.read(Observation.class, id).orElseThrow();
    boolean same =
        says(stored, sent, report)
            || store
                .readVersion(Observation.class, id, "1")
                .filter(first -> says(first, sent, report))
                .isPresent();
    if (sent.hasId() || !same) {
      throw taken(id);
    }
    return Written.existing(stored);
  }

  private static boolean says(Observation stored, Observation sent, CapacityReport report) {
    return CapacityProfile.isWithdrawn(stored) == CapacityProfile.isWithdrawn(sent)
        && CapacityProfile.read(stored).equals(report);
  }

  private static RuntimeException taken(String id) {
    return Outcomes.error(
        409,
        IssueType.DUPLICATE,
        "Observation.identifier",
        "Observation/%s has this identifier; correct that report with PUT, or give this one its own"
            .formatted(id));
  }

  /** An identifier is the facility's own, and the single figures of one count may share one. */
  static List<UUID> keys(Observation observation) {
    return observation.getIdentifier().stream()
        .filter(Identifier::hasValue)
        .map(
            identifier ->
                ReportReceipts.key(
                    Arrays.asList(
                        facility(observation),
                        CapacityProfile.kind(observation),
                        identifier.getSystem(),
                        identifier.getValue())))
        .distinct()
        .toList();
  }

  static String facility(Observation observation) {
    return observation.getSubject().getReferenceElement().getIdPart();
  }
}
