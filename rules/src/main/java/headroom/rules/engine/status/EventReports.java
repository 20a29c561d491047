package headroom.rules.engine.status;

import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.DutyRules;
import headroom.rules.values.Words;
import java.time.Instant;
import java.util.stream.Stream;

/** The reports that a facility owes when a status lasts long. */
public final class EventReports {
  private EventReports() {}

  /** Asks for each report whose status has now lasted, or is declared to last, long enough. */
  public static void settle(PlanTurn turn) {
    for (DutyRules.EventReport report : turn.plan.duties().reports()) {
      for (SiteEntry site : turn.ledger.sites.values()) {
        site.standings =
            site.standings.stream()
                .map(
                    standing ->
                        isOwed(turn, report, standing)
                            ? ask(turn, site, report, standing)
                            : standing)
                .toList();
      }
    }
  }

  /** When each status that stands will have lasted long enough. */
  public static Stream<Instant> dueTimes(PlanTurn turn) {
    return turn.plan.duties().reports().stream()
        .flatMap(
            report ->
                turn.ledger.sites.values().stream()
                    .flatMap(site -> site.standings.stream())
                    .filter(standing -> concerns(report, standing))
                    .map(standing -> standing.since().plus(report.longerThan())));
  }

  private static boolean concerns(DutyRules.EventReport report, Standing standing) {
    return report.showing().contains(standing.status())
        && !standing.reported().contains(report.rule());
  }

  private static boolean isOwed(PlanTurn turn, DutyRules.EventReport report, Standing standing) {
    Instant tooLong = standing.since().plus(report.longerThan());
    return concerns(report, standing)
        && (turn.due(tooLong)
            || (standing.expires() != null && standing.expires().isAfter(tooLong)));
  }

  private static Standing ask(
      PlanTurn turn, SiteEntry site, DutyRules.EventReport report, Standing standing) {
    DutyEntry duty =
        DutyBook.open(
            turn,
            DutyKind.SITUATION_REPORT,
            report.rule(),
            "File a report on "
                + turn.plan.statusWords(standing.status(), standing.service())
                + " at "
                + turn.name(site.id)
                + ", from "
                + turn.time(standing.since())
                + ": it lasts over "
                + Words.duration(report.longerThan())
                + ".",
            turn.now.plus(report.within()));
    duty.facility = site.id;
    return standing.reportedUnder(report.rule());
  }
}
