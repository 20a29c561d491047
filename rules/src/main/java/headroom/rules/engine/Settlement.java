package headroom.rules.engine;

import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.destination.Holds;
import headroom.rules.engine.destination.Offers;
import headroom.rules.engine.destination.Rotations;
import headroom.rules.engine.incident.UnderWay;
import headroom.rules.engine.mode.ModeTriggers;
import headroom.rules.engine.mode.Surveys;
import headroom.rules.engine.placement.PlacementWatch;
import headroom.rules.engine.status.EventReports;
import headroom.rules.engine.status.FigureLevels;
import headroom.rules.engine.status.FigureReadings;
import headroom.rules.engine.status.OwedUpdates;
import headroom.rules.engine.status.StatusNotices;
import headroom.rules.engine.status.StatusViews;
import headroom.rules.engine.transport.Missions;
import headroom.rules.engine.transport.MoveQueue;
import headroom.rules.engine.transport.UnitMatching;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.view.Declaration;
import headroom.rules.view.FacilityStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Settles a turn: the one place that knows the order in which the subjects respond to each other.
 */
final class Settlement {
  private final PlanTurn turn;
  private final Map<String, FacilityStatus> before;
  private Map<String, FacilityStatus> settled;

  /** To be made before any rule has acted in the turn. */
  Settlement(PlanTurn turn) {
    this(turn, StatusViews.all(turn.plan, turn.ledger));
  }

  /** Compares the statuses with those given: another plan version's, or none. */
  Settlement(PlanTurn turn, Map<String, FacilityStatus> before) {
    this.turn = turn;
    this.before = before;
    this.settled = before;
  }

  /** Lets the modes respond to the statuses, and then everything else respond to both. */
  void settle() {
    FigureLevels.settle(turn);
    ModeTriggers.settle(turn);
    if (turn.modesChanged) {
      turn.modesChanged = false;
      Holds.modeEnded(turn);
      Missions.updatePayers(turn);
    }
    Rotations.settle(turn);
    Map<String, FacilityStatus> was = settled;
    settled = StatusViews.all(turn.plan, turn.ledger);
    List<FacilityStatus> changed = new ArrayList<>();
    for (FacilityStatus status : settled.values()) {
      FacilityStatus previous = was.get(status.facility());
      if (previous == null || turn.touched(status.facility()) != null) {
        OwedUpdates.settle(turn, turn.ledger.site(status.facility()));
      }
      if (previous != null && StatusViews.differ(previous, status)) {
        changed.add(status);
        respond(previous, status);
      }
    }
    if (!changed.isEmpty()) {
      Rotations.advanceRounds(turn);
      Offers.reoffer(turn, changed);
      UnderWay.statusChanged(turn);
      UnitMatching.retryWaiting(turn);
    }
    PlacementWatch.settle(turn);
    MoveQueue.settle(turn);
    EventReports.settle(turn);
    UnderWay.followRuns(turn);
    turn.runDeferred();
  }

  private void respond(FacilityStatus previous, FacilityStatus status) {
    SiteEntry site = turn.ledger.site(status.facility());
    if (previous.effective() != status.effective()
        || !previous.declared().status().equals(status.declared().status())) {
      site.since = turn.now;
    }
    StatusNotices.statusChanged(turn, previous, status);
    Surveys.statusChanged(turn, site);
    boolean wasClosed = previous.effective() == EffectiveStatus.CLOSED;
    if (wasClosed && !site.closed(turn.plan)) {
      Rotations.rejoin(turn, site.id);
    } else if (!wasClosed && site.closed(turn.plan)) {
      Missions.destinationClosed(turn, site.id);
    }
  }

  /** Settles, and returns what happened: statuses first, then the rest as it was touched. */
  List<Effect> finish() {
    settle();
    turn.ledger.nextReview =
        Stream.concat(
                turn.plan.watchedBands().stream()
                    .flatMap(band -> FigureReadings.turningPoints(turn.ledger, band)),
                EventReports.dueTimes(turn))
            .filter(turn.now::isBefore)
            .min(Comparator.naturalOrder())
            .orElse(null);
    List<Effect> all = new ArrayList<>();
    for (FacilityStatus status : StatusViews.all(turn.plan, turn.ledger).values()) {
      FacilityStatus previous = before.get(status.facility());
      RuleReason why = turn.touched(status.facility());
      if (why != null || !status.equals(previous)) {
        List<Declaration> byRule =
            turn.rewritten(status.facility()).stream()
                .map(service -> StatusViews.declaration(turn.plan, status, service, turn.now))
                .toList();
        all.add(
            new Effect.StatusChanged(
                turn.cause(why != null ? why : new RuleReason(status.rule(), status.reason())),
                status,
                byRule,
                previous == null || StatusViews.differ(previous, status)));
      }
    }
    all.addAll(turn.effects());
    return all;
  }
}
