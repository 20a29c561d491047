package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.plan.NoticeRule.Event;
import headroom.rules.values.Words;
import headroom.rules.view.Declaration;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Subject;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Announces changes of status and planned outages. */
public final class StatusNotices {
  private StatusNotices() {}

  /** Announces each declared status that differs. A mode that only masks one has its own notice. */
  public static void statusChanged(PlanTurn turn, FacilityStatus was, FacilityStatus is) {
    Set<List<?>> told = new HashSet<>();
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
        told.add(StatusViews.gist(old));
        told.add(StatusViews.gist(next));
      }
    }
    // Statuses that begin or end beside a stricter one matter to crews all the same.
    for (Declaration begun : only(is, was, told)) {
      announce(turn, is, begun.status(), begun, was.declared().display());
    }
    for (Declaration ended : only(was, is, told)) {
      if (is.all().stream()
          .noneMatch(
              now -> now.status().equals(ended.status()) && told.contains(StatusViews.gist(now)))) {
        announce(
            turn,
            is,
            turn.plan.normalStatus().code(),
            StatusViews.declaration(turn.plan, is, Objects.toString(ended.service(), ""), turn.now),
            ended.display());
      }
    }
  }

  private static List<Declaration> only(
      FacilityStatus in, FacilityStatus notIn, Set<List<?>> told) {
    return in.also().stream()
        .filter(
            one ->
                !told.contains(StatusViews.gist(one))
                    && notIn.all().stream()
                        .noneMatch(other -> StatusViews.gist(other).equals(StatusViews.gist(one))))
        .toList();
  }

  private static void announce(
      PlanTurn turn, FacilityStatus facility, String about, Declaration shown, String previous) {
    Map<String, String> values =
        describe(
            turn,
            facility.facility(),
            shown.service(),
            shown.status(),
            shown.reason(),
            shown.affects());
    Notices.send(
        turn,
        Event.STATUS_CHANGED,
        about,
        new Subject(Subject.Kind.FACILITY, facility.facility()),
        Copies.putAll(values, Map.of("previous", previous, "status", facility.words(turn.plan))));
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
        turn.plan.statusWords(status, service),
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
