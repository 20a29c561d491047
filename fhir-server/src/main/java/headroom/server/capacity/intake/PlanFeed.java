package headroom.server.capacity.intake;

import headroom.profiles.PlanMark;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.plan.FigureHandler;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.Observation;
import org.springframework.stereotype.Component;

/**
 * Tells a facility's plan of the counts that become its latest. Rules act on the present, so a
 * count that is stale when it arrives, as in an import of last year's files, is not passed on.
 */
@Component
final class PlanFeed {
  private final FigureHandler handler;
  private final CapacityHistory history;
  private final Transactions transactions;
  private final CapacitySettings settings;

  PlanFeed(
      FigureHandler handler,
      CapacityHistory history,
      Transactions transactions,
      CapacitySettings settings) {
    this.handler = handler;
    this.history = history;
    this.transactions = transactions;
    this.settings = settings;
  }

  /** Passes on those counts of a new report that became the latest. */
  void reported(Observation report, Instant at, Map<String, Integer> latest, Instant now) {
    if (isFresh(at, now)) {
      pass(report, latest, at);
    }
  }

  /** Runs a correction of the ledger, and passes on the latest counts that it changed. */
  void correcting(Observation report, Instant now, Runnable correction) {
    List<String> facility = List.of(ReportWriter.facility(report));
    transactions.lock(CapacityLedger.lockName(facility.get(0)));
    List<ReportedCount> before = history.latest(facility, List.of());
    correction.run();
    history.latest(facility, List.of()).stream()
        .filter(count -> !before.contains(count) && isFresh(count.at(), now))
        .collect(
            Collectors.groupingBy(
                ReportedCount::at,
                TreeMap::new,
                Collectors.toMap(count -> count.figure().code(), ReportedCount::value)))
        .forEach((at, counts) -> pass(report, counts, at));
  }

  private void pass(Observation report, Map<String, Integer> counts, Instant at) {
    PlanMark.of(report)
        .ifPresent(plan -> handler.reported(plan, ReportWriter.facility(report), counts, at));
  }

  private boolean isFresh(Instant at, Instant now) {
    return !at.plus(settings.staleAfter()).isBefore(now);
  }
}
