package headroom.server.capacity.intake;

import headroom.profiles.PlanMark;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.handlers.plan.FigureHandler;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Observation;
import org.springframework.stereotype.Component;

/**
 * Tells a facility's plan of the counts that become its latest. Rules act on the present, so a
 * count that is stale when it arrives, as in an import of last year's files, is not passed on.
 *
 * <p>The plan is told at the end of the transaction, and only of the last of a facility's like
 * reports. A long Bundle then holds the plan's lock for a moment, and its passing counts set off no
 * rule.
 */
@Component
final class PlanFeed {
  private final FigureHandler handler;
  private final StandingCounts standing;
  private final Transactions transactions;
  private final CapacitySettings settings;

  PlanFeed(
      FigureHandler handler,
      StandingCounts standing,
      Transactions transactions,
      CapacitySettings settings) {
    this.handler = handler;
    this.standing = standing;
    this.transactions = transactions;
    this.settings = settings;
  }

  /**
   * Passes on those counts of a new report that became the latest or, for a unit, the sums that it
   * is in.
   */
  void reported(Observation report, Instant at, Map<String, Integer> latest, Instant now) {
    if (!isFresh(at, now) || latest.isEmpty() || PlanMark.of(report).isEmpty()) {
      return;
    }
    if (ReportSubject.unit(report).isEmpty()) {
      pass(report, latest, at);
      return;
    }
    // Of two units that report at once, the second must see the first.
    transactions.lock(CapacityLedger.lockName(ReportSubject.facility(report)));
    pass(
        report,
        whole(report, now).stream()
            .filter(
                count ->
                    count.sum() != null
                        && count.sum().counts().stream()
                            .anyMatch(each -> each.report().equals(report.getIdPart()))));
  }

  /** Runs a correction of the ledger, and passes on the standing counts that it changed. */
  void correcting(Observation report, Instant now, Runnable correction) {
    transactions.lock(CapacityLedger.lockName(ReportSubject.facility(report)));
    List<ReportedCount> before = whole(report, now);
    correction.run();
    pass(report, whole(report, now).stream().filter(count -> !before.contains(count)));
  }

  /** The facility's fresh counts. A sum with a silent unit is too low, and must set off no rule. */
  private List<ReportedCount> whole(Observation report, Instant now) {
    return standing
        .latest(List.of(ReportSubject.facility(report)), List.of(), now, settings.staleAfter())
        .stream()
        .filter(count -> isFresh(count.at(), now) && count.silentUnits() == 0)
        .toList();
  }

  private void pass(Observation report, Stream<ReportedCount> counts) {
    counts
        .collect(
            Collectors.groupingBy(
                ReportedCount::at,
                TreeMap::new,
                Collectors.toMap(count -> count.figure().code(), ReportedCount::value)))
        .forEach((at, figures) -> pass(report, figures, at));
  }

  private void pass(Observation report, Map<String, Integer> counts, Instant at) {
    String facility = ReportSubject.facility(report);
    PlanMark.of(report)
        .ifPresent(
            plan ->
                transactions.putOff(
                    List.of(plan, facility, counts.keySet()),
                    () -> handler.reported(plan, facility, counts, at)));
  }

  private boolean isFresh(Instant at, Instant now) {
    return !at.plus(settings.staleAfter()).isBefore(now);
  }
}
