package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Duties;
import headroom.rules.plan.Mode;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.Status;
import headroom.rules.plan.TaskCode;
import headroom.rules.view.Duty;
import headroom.rules.view.Subject;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The reports that a status obliges a facility to make: updates and situation reports. */
final class Updates {
  private static final String SITUATION_REPORT = "duties.situation-report";

  private Updates() {}

  /** The facility has given its status, which meets every update that it owed. */
  static void reported(Turn turn, SiteEntry site) {
    site.lastReport = turn.now;
    Tasks.close(
        turn,
        duty -> duty.owedBy(TaskCode.STATUS_UPDATE, site.id),
        Duty.Stage.COMPLETED,
        "The status was reported.");
    turn.touch(
        site,
        new Why(
            turn.plan.status(site.whole().status()).rule(),
            turn.name(site.id) + " confirmed its status."));
  }

  /** Opens the updates that the facility's status calls for, and cancels those that it does not. */
  static void settle(Turn turn, SiteEntry site) {
    Set<String> owed = new HashSet<>();
    for (Duties.Update update : turn.plan.duties().updates()) {
      if (applies(update, site)) {
        owed.add(rule(update));
        if (update.afterEndOf() == null) {
          ask(turn, site, update);
        }
      }
    }
    Tasks.cancel(
        turn,
        duty -> duty.owedBy(TaskCode.STATUS_UPDATE, site.id) && !owed.contains(duty.rule),
        "The status no longer needs an update.");
  }

  static void modeEnded(Turn turn, Mode mode) {
    for (Duties.Update update : turn.plan.duties().updates()) {
      if (mode.code().equals(update.afterEndOf())) {
        turn.ledger.sites.values().stream()
            .filter(site -> applies(update, site))
            .forEach(site -> ask(turn, site, update));
      }
    }
  }

  static void missed(Turn turn, DutyEntry duty) {
    SiteEntry site = turn.ledger.site(requireNonNull(duty.facility));
    Status status = turn.plan.status(site.whole().status());
    turn.touch(
        site,
        new Why(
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
      Turn turn, SiteEntry site, @Nullable String service, Status status) {
    Duties.SituationReport report = turn.plan.duties().situationReport();
    if (report == null
        || !report.statuses().contains(status.code())
        || site.standing(service)
            .filter(standing -> standing.status().equals(status.code()))
            .isPresent()) {
      return;
    }
    Predicate<DutyEntry> owed = duty -> duty.owedBy(TaskCode.SITUATION_REPORT, site.id);
    Tasks.close(turn, owed.and(duty -> duty.overdue), Duty.Stage.MISSED, "A newer report is owed.");
    if (turn.ledger.duties(owed).isEmpty()) {
      DutyEntry duty =
          Tasks.open(
              turn,
              TaskCode.SITUATION_REPORT,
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

  private static boolean applies(Duties.Update update, SiteEntry site) {
    return update.owedBy().contains(site.id) && site.shows(update.showing());
  }

  private static void ask(Turn turn, SiteEntry site, Duties.Update update) {
    String rule = rule(update);
    if (turn.ledger
        .duties(duty -> duty.owedBy(TaskCode.STATUS_UPDATE, site.id) && duty.rule.equals(rule))
        .isEmpty()) {
      String occasion =
          update.afterEndOf() == null
              ? ""
              : ", now that " + turn.plan.mode(update.afterEndOf()).display() + " has ended";
      DutyEntry duty =
          Tasks.open(
              turn,
              TaskCode.STATUS_UPDATE,
              rule,
              "Confirm or change the status of " + turn.name(site.id) + occasion + ".",
              turn.now.plus(update.within()));
      duty.facility = site.id;
    }
  }

  private static String rule(Duties.Update update) {
    return "duties.updates." + update.id();
  }
}
