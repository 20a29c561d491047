package headroom.rules.engine;

import headroom.rules.plan.Status;
import headroom.rules.view.Subject;
import java.util.HashSet;
import java.util.Set;

/** Approvals that let a facility divert patients whom its status would otherwise have it accept. */
final class Waivers {
  private Waivers() {}

  /** Keeps one approval open for each role that could still grant a waiver here. */
  static void settle(Turn turn, SiteEntry site) {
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
    Tasks.cancel(
        turn,
        duty -> subject.equals(duty.about) && !wanted.contains(duty.role),
        "The status no longer needs it.");
  }

  static void grant(Turn turn, SiteEntry site, String role, String rule) {
    site.standings = site.standings.stream().map(standing -> standing.waived(role)).toList();
    turn.touch(site, new Why(rule, "Diversion approved by " + role + "."));
  }
}
