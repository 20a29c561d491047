package headroom.rules.engine.status;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.plan.Status;
import headroom.rules.view.Subject;
import java.util.HashSet;
import java.util.Set;

/** Approvals that let a facility divert patients whom its status would otherwise have it accept. */
public final class Waivers {
  private Waivers() {}

  /** Keeps one approval open for each role that could still grant a waiver here. */
  public static void settle(PlanTurn turn, SiteEntry site) {
    Subject subject = new Subject(Subject.Kind.FACILITY, site.id);
    Set<String> wanted = new HashSet<>();
    for (SiteEntry.Standing standing : site.standings) {
      Status status = turn.plan.status(standing.status());
      for (Status.Exemption exemption : status.advice()) {
        String role = exemption.unlessApprovedBy();
        if (role != null
            && exemption.at().contains(site.id)
            && !standing.waivedBy().contains(role)) {
          wanted.add(role);
          Approvals.ask(
              turn,
              role,
              subject,
              status.rule(),
              "Approve "
                  + turn.name(site.id)
                  + " diverting "
                  + exemption.patients().label()
                  + " while "
                  + status.display()
                  + ".");
        }
      }
    }
    DutyBook.cancel(
        turn,
        duty -> subject.equals(duty.about) && !wanted.contains(duty.role),
        "The status no longer needs it.");
  }

  public static void grant(PlanTurn turn, SiteEntry site, String role, String rule) {
    site.standings = site.standings.stream().map(standing -> standing.waived(role)).toList();
    turn.touch(site, new RuleReason(rule, "Diversion approved by " + role + "."));
  }
}
