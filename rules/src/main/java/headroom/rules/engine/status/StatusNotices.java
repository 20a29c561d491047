package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.plan.NoticeRule.Event;
import headroom.rules.plan.Words;
import headroom.rules.view.Declaration;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Subject;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Announces changes of status and planned outages. */
public final class StatusNotices {
  private StatusNotices() {}

  /** Announces each declared status that differs. A mode that only masks one has its own notice. */
  public static void statusChanged(PlanTurn turn, FacilityStatus was, FacilityStatus is) {
    Set<String> services = new TreeSet<>(Set.of(""));
    Stream.concat(was.services().stream(), is.services().stream())
        .forEach(declared -> services.add(requireNonNull(declared.service())));
    for (String service : services) {
      Declaration old = StatusViews.declaration(turn.plan, was, service, turn.now);
      Declaration next = StatusViews.declaration(turn.plan, is, service, turn.now);
      if (!old.status().equals(next.status()) || !old.affects().equals(next.affects())) {
        Map<String, String> values =
            describe(
                turn, is.facility(), next.service(), next.status(), next.reason(), next.affects());
        Notices.send(
            turn,
            Event.STATUS_CHANGED,
            next.status(),
            new Subject(Subject.Kind.FACILITY, is.facility()),
            Copies.put(values, "previous", old.display()));
      }
    }
  }

  static void outagePlanned(PlanTurn turn, String facility, SiteEntry.Planned planned) {
    FacilityStatus.Outage outage = planned.outage();
    Map<String, String> values =
        describe(
            turn,
            facility,
            outage.service(),
            outage.status(),
            planned.details().reason(),
            planned.details().affects());
    Notices.send(
        turn,
        Event.OUTAGE_PLANNED,
        outage.status(),
        new Subject(Subject.Kind.FACILITY, facility),
        Copies.put(values, "start", turn.time(outage.start())));
  }

  private static Map<String, String> describe(
      PlanTurn turn,
      String facility,
      @Nullable String service,
      String status,
      @Nullable String reason,
      List<String> affects) {
    return Map.of(
        "facility",
        turn.name(facility),
        "status",
        turn.plan.status(status).display() + (service == null ? "" : " for " + service),
        "reason",
        reason == null
            ? ""
            : Words.sentence("Reason: " + turn.plan.reasons().getOrDefault(reason, reason)),
        "affects",
        affects.isEmpty()
            ? ""
            : "Needs affected: " + Words.all(turn.plan.needWords(affects)) + ".");
  }
}
