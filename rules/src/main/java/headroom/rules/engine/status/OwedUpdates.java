package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.DutyRules;
import headroom.rules.plan.Mode;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.Status;
import headroom.rules.view.Duty;
import headroom.rules.view.Subject;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The reports that a status obliges a facility to make: updates and situation reports. */
public final class OwedUpdates {
  private static final String SITUATION_REPORT = "duties.situation-report";

  private OwedUpdates() {}

  /** The facility has given its status, which meets every update that it owed. */
  public static void reported(PlanTurn turn, SiteEntry site) {
    site.lastReport = turn.now;
    DutyBook.close(
        turn,
        duty -> duty.owedBy(DutyKind.STATUS_UPDATE, site.id),
        Duty.Stage.COMPLETED,
        "The status was reported.");
    turn.touch(
        site,
        new RuleReason(
            turn.plan.status(site.whole().status()).rule(),
            turn.name(site.id) + " confirmed its status."));
  }

  /** Opens the updates that the facility's status calls for, and cancels those that it does not. */
  public static void settle(PlanTurn turn, SiteEntry site) {
    Set<String> owed = new HashSet<>();
    for (DutyRules.Update update : turn.plan.duties().updates()) {
      if (applies(update, site)) {
        owed.add(rule(update));
        if (update.afterEndOf() == null) {
          ask(turn, site, update);
        }
      }
    }
    DutyBook.cancel(
        turn,
        duty -> duty.owedBy(DutyKind.STATUS_UPDATE, site.id) && !owed.contains(duty.rule),
        "The status no longer needs an update.");
  }

  public static void modeEnded(PlanTurn turn, Mode mode) {
    for (DutyRules.Update update : turn.plan.duties().updates()) {
      if (mode.code().equals(update.afterEndOf())) {
        turn.ledger.sites.values().stream()
            .filter(site -> applies(update, site))
            .forEach(site -> ask(turn, site, update));
      }
    }
  }

  public static void missed(PlanTurn turn, DutyEntry duty) {
    SiteEntry site = turn.ledger.site(requireNonNull(duty.facility));
    Status status = turn.plan.status(site.whole().status());
    turn.touch(
        site,
        new RuleReason(
            duty.rule,
            turn.name(site.id)
                + " missed the update due at "
                + turn.time(turn.now)
                + ". Its status stands."));
    Notices.send(
        turn,
        NoticeRule.Event.UPDATE_OVERDUE,
        status.code(),
        new Subject(Subject.Kind.FACILITY, site.id),
        Map.of("facility", turn.name(site.id), "status", status.display()));
  }

  /**
   * Called before a declaration takes effect, so the report is owed even if a mode then clears it.
   */
  static void requireSituationReport(
      PlanTurn turn, SiteEntry site, @Nullable String service, Status status) {
    DutyRules.SituationReport report = turn.plan.duties().situationReport();
    if (report == null
        || !report.statuses().contains(status.code())
        || site.stands(service, status.code())) {
      return;
    }
    Predicate<DutyEntry> owed =
        duty ->
            duty.owedBy(DutyKind.SITUATION_REPORT, site.id) && duty.rule.equals(SITUATION_REPORT);
    DutyBook.close(
        turn, owed.and(duty -> duty.overdue), Duty.Stage.MISSED, "A newer report is owed.");
    if (turn.ledger.duties(owed).isEmpty()) {
      DutyEntry duty =
          DutyBook.open(
              turn,
              DutyKind.SITUATION_REPORT,
              SITUATION_REPORT,
              "File a situation report for "
                  + turn.name(site.id)
                  + ", which declared "
                  + status.display()
                  + ".",
              report.before().next(turn.now));
      duty.facility = site.id;
      duty.figures = report.figures();
    }
  }

  private static boolean applies(DutyRules.Update update, SiteEntry site) {
    return update.owedBy().contains(site.id) && site.shows(update.showing());
  }

  private static void ask(PlanTurn turn, SiteEntry site, DutyRules.Update update) {
    String rule = rule(update);
    if (turn.ledger
        .duties(duty -> duty.owedBy(DutyKind.STATUS_UPDATE, site.id) && duty.rule.equals(rule))
        .isEmpty()) {
      String occasion =
          update.afterEndOf() == null
              ? ""
              : ", now that " + turn.plan.mode(update.afterEndOf()).display() + " has ended";
      DutyEntry duty =
          DutyBook.open(
              turn,
              DutyKind.STATUS_UPDATE,
              rule,
              "Confirm or change the status of " + turn.name(site.id) + occasion + ".",
              turn.now.plus(update.within()));
      duty.facility = site.id;
    }
  }

  private static String rule(DutyRules.Update update) {
    return "duties.updates." + update.id();
  }
}
