package headroom.server.capacity.intake;

import static java.util.Objects.requireNonNull;

import ca.uhn.fhir.context.FhirContext;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Maps;
import headroom.profiles.capacity.CapacityProfile;
import headroom.profiles.capacity.CapacityReport;
import headroom.server.fhir.write.Shortcut;
import headroom.server.fhir.write.Written;
import headroom.server.storage.JpaStore;
import headroom.server.storage.PreparedReport;
import headroom.server.support.Grouping;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.LockBusyException;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.RegisteredFacility;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.stereotype.Component;

/**
 * Stores the routine reports that arrive together in one transaction. Most of what a transaction
 * costs is the same for one report as for thirty, so a node gets cheaper as it gets busier. Each
 * sender is answered after the commit. What is not routine goes to {@link ReportWriter}.
 */
@Component
final class RoutineReports implements Shortcut {

  /** A group this large has little fixed cost left to share, and holds as many locks. */
  private static final int LARGEST_GROUP = 32;

  /** A group takes a few ms. One that is stuck must not hold up the reports behind it. */
  private static final Duration PATIENCE = Duration.ofMillis(250);

  /** More than all the country's hospitals. */
  private static final int REMEMBERED = 20_000;

  /** After a facility changes its plan, its reports go the long way for so long. */
  private static final Duration REMEMBERED_FOR = Duration.ofMinutes(10);

  private static final Pattern BY_ID = Pattern.compile("Location/([A-Za-z0-9.-]{1,64})");

  private record Pending(LedgerEntry entry, PreparedReport prepared) {}

  private final FhirContext fhir;
  private final FacilityDirectory facilities;
  private final PlanClock clock;
  private final ReportWriter writer;
  private final CapacityLedger ledger;
  private final JpaStore store;
  private final Transactions transactions;

  /** Empty for a unit, and for an unknown id. The ledger checks what is remembered as it writes. */
  private final Cache<String, Optional<RegisteredFacility>> known =
      Caffeine.newBuilder()
          .maximumSize(REMEMBERED)
          .expireAfterWrite(REMEMBERED_FOR)
          .executor(Runnable::run)
          .build();

  /** Gives the figures in which each stored report is the latest. */
  private final Grouping<Pending, List<String>> grouping =
      new Grouping<>(LARGEST_GROUP, PATIENCE, pending -> pending.entry().facility(), this::commit);

  RoutineReports(
      FhirContext fhir,
      FacilityDirectory facilities,
      PlanClock clock,
      ReportWriter writer,
      CapacityLedger ledger,
      JpaStore store,
      Transactions transactions) {
    this.fhir = fhir;
    this.facilities = facilities;
    this.clock = clock;
    this.writer = writer;
    this.ledger = ledger;
    this.store = store;
    this.transactions = transactions;
  }

  @Override
  public boolean suits(Resource sent) {
    return sent instanceof Observation report
        && report.hasCode()
        && writer.handles(report)
        && !report.hasFocus()
        && !CapacityProfile.isWithdrawn(report);
  }

  @Override
  public boolean resolve(Resource prepared) {
    var report = (Observation) prepared;
    Optional<RegisteredFacility> facility = wholeFacility(report.getSubject());
    facility.ifPresent(found -> ReportWriter.mark(report, found.plan()));
    return facility.isPresent();
  }

  private Optional<RegisteredFacility> wholeFacility(Reference subject) {
    Matcher byId = BY_ID.matcher(Objects.toString(subject.getReference(), ""));
    if (byId.matches() && !subject.hasIdentifier()) {
      return recall(byId.group(1));
    }
    FacilityDirectory.Named named = facilities.locate(subject, "Observation.subject");
    return named.part() == null ? Optional.of(named.facility()) : Optional.empty();
  }

  @Override
  public Optional<Written> create(Resource resolved) {
    var observation = (Observation) resolved;
    List<String> leftOut = writer.settle(observation);
    CapacityReport report = CapacityProfile.check(observation, clock.now());
    String id = Store.newId();
    var entry = LedgerEntry.of(id, observation, report, ReportWriter.keys(observation), null);
    return PreparedReport.of(fhir, observation, id)
        .flatMap(prepared -> grouping.run(new Pending(entry, prepared)))
        .map(latest -> new Written(observation, true, entry.lateness(latest)).warn(leftOut));
  }

  /**
   * What one report may have brought on the group is for that report alone to hear, so all then go
   * singly.
   */
  private Map<String, List<String>> commit(List<Pending> group) {
    try {
      return transactions.run(() -> write(group));
    } catch (DataIntegrityViolationException | LockBusyException rolledBack) {
      return Map.of();
    }
  }

  private Map<String, List<String>> write(List<Pending> group) {
    List<LedgerEntry> entries = group.stream().map(Pending::entry).toList();
    Map<String, LedgerEntry> byId = Maps.uniqueIndex(entries, LedgerEntry::observation);
    Map<String, List<String>> byFacility = new HashMap<>();
    store.createAll(
        group.stream().map(Pending::prepared).toList(),
        ledger.routine(
            entries,
            (id, latest) -> byFacility.put(requireNonNull(byId.get(id)).facility(), latest)));
    return byFacility;
  }

  /**
   * Not by the cache's own loader, in which requests would wait for each other while the database
   * is away.
   */
  private Optional<RegisteredFacility> recall(String id) {
    return Objects.requireNonNullElseGet(
        known.getIfPresent(id),
        () -> {
          Optional<RegisteredFacility> found = facilities.find(id);
          known.put(id, found);
          return found;
        });
  }
}
