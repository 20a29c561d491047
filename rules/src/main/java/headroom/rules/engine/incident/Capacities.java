package headroom.rules.engine.incident;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.IncidentEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.Scene;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Plan;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import headroom.rules.view.incident.Triage;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each ED has said that it can take, and what is left of that. */
public final class Capacities {
  private Capacities() {}

  /** Takes an ED's answer to a poll, the first or a revised one. */
  public static void answered(PlanTurn turn, DutyEntry poll) {
    IncidentEntry incident =
        requireNonNull(turn.ledger.incidents.get(requireNonNull(poll.about).id()));
    String ed = requireNonNull(poll.facility);
    Map<Triage, Integer> canTake = new TreeMap<>();
    Triage.POLLED.forEach(
        triage ->
            canTake.put(triage, Integer.valueOf(requireNonNull(poll.answers.get(triage.code())))));
    canTake.forEach((triage, count) -> Check.range(triage.code(), count, 0, Casualties.LIMIT));
    incident.capacities =
        Copies.put(
            incident.capacities,
            ed,
            new IncidentEntry.Capacity(turn.now, Collections.unmodifiableMap(canTake), Map.of()));
    Incidents.touch(turn, incident, turn.name(ed) + " gave its capacity.");
    List<String> over =
        Triage.POLLED.stream()
            .flatMap(triage -> excess(turn, incident, ed, triage).stream())
            .toList();
    if (!over.isEmpty()) {
      turn.warnings.addAll(over);
      Incidents.tellCommand(turn, incident, incident.subject(), String.join(" ", over));
    }
  }

  /**
   * An ED's remaining capacity, which is negative if it is exceeded and absent while the ED is
   * silent.
   */
  static @Nullable Integer remaining(
      PlanLedger ledger, IncidentEntry incident, String ed, Triage triage) {
    IncidentEntry.Capacity capacity = incident.capacities.get(ed);
    Integer canTake = capacity == null ? null : capacity.canTake().get(triage);
    if (capacity == null || canTake == null) {
      return null;
    }
    return canTake
        - Collections.frequency(capacity.since().values(), triage)
        - (int) at(ledger, incident, ed, triage).filter(one -> one.boundFor(ed)).count();
  }

  /** The casualties who draw on one kind of an ED's capacity, from whichever incident. */
  static Stream<Casualty> at(PlanLedger ledger, IncidentEntry incident, String ed, Triage triage) {
    return ledger.incidents.values().stream()
        .filter(incident::sharesBedsWith)
        .flatMap(each -> each.casualties.values().stream())
        .filter(one -> ed.equals(one.facility()) && one.triage().uses() == triage);
  }

  /** A warning, if the ED has more than it said that it could take. */
  static Optional<String> excess(PlanTurn turn, IncidentEntry incident, String ed, Triage triage) {
    return Optional.ofNullable(remaining(turn.ledger, incident, ed, triage))
        .filter(left -> left < 0)
        .map(
            left ->
                turn.name(ed)
                    + " is "
                    + -left
                    + " over its capacity for "
                    + triage.code()
                    + " casualties.");
  }

  /** Counts a casualty against the ED that they are now at, and against no other. */
  static void recount(PlanLedger ledger, IncidentEntry incident, Casualty casualty) {
    for (IncidentEntry each : ledger.incidents.values()) {
      if (incident.sharesBedsWith(each)) {
        Map<String, IncidentEntry.Capacity> capacities = new LinkedHashMap<>(each.capacities);
        capacities.replaceAll(
            (ed, capacity) -> {
              Map<String, Triage> since = new LinkedHashMap<>(capacity.since());
              since.remove(casualty.id());
              if (casualty.stage() == Casualty.Stage.ARRIVED && ed.equals(casualty.facility())) {
                since.put(casualty.id(), casualty.triage().uses());
              }
              return new IncidentEntry.Capacity(
                  capacity.at(), capacity.canTake(), Collections.unmodifiableMap(since));
            });
        each.capacities = Collections.unmodifiableMap(capacities);
      }
    }
  }

  static Incident view(Plan plan, PlanLedger ledger, IncidentEntry incident) {
    Map<Triage, Integer> atScene = new TreeMap<>();
    incident.casualties.values().stream()
        .filter(one -> one.stage() == Casualty.Stage.AT_SCENE)
        .forEach(one -> atScene.merge(one.triage(), 1, Integer::sum));
    Scene scene = new Scene(incident.scene, Map.of());
    List<Incident.Ed> eds =
        plan.eds().stream()
            .sorted(Comparator.comparingDouble(scene::kilometresTo))
            .map(ed -> view(plan, ledger, incident, ed.id(), scene.minutesTo(plan, ed)))
            .toList();
    return new Incident(
        incident.id,
        incident.name,
        incident.scene,
        incident.drill,
        incident.needs,
        incident.expected,
        incident.openedBy,
        incident.opened,
        incident.closed,
        incident.lapsed,
        Collections.unmodifiableMap(atScene),
        eds);
  }

  private static Incident.Ed view(
      Plan plan, PlanLedger ledger, IncidentEntry incident, String ed, double minutes) {
    IncidentEntry.Capacity capacity = incident.capacities.get(ed);
    List<Casualty> own =
        incident.casualties.values().stream().filter(one -> ed.equals(one.facility())).toList();
    Map<Triage, Incident.Load> loads = new TreeMap<>();
    for (Triage triage : Triage.POLLED) {
      List<Casualty> these = own.stream().filter(one -> one.triage().uses() == triage).toList();
      int enRoute = (int) these.stream().filter(one -> one.boundFor(ed)).count();
      loads.put(
          triage,
          new Incident.Load(
              capacity == null ? null : capacity.canTake().get(triage),
              incident.closed == null ? remaining(ledger, incident, ed, triage) : null,
              enRoute,
              these.size() - enRoute,
              (int) these.stream().filter(Casualty::walkIn).count()));
    }
    String poll =
        ledger
            .duties(
                duty ->
                    duty.owedBy(DutyKind.CASUALTY_POLL, ed)
                        && incident.subject().equals(duty.about))
            .stream()
            .map(duty -> duty.id)
            .findFirst()
            .orElse(null);
    return new Incident.Ed(
        ed,
        (int) Math.ceil(minutes),
        ledger.closed(plan, ed),
        poll,
        capacity == null ? null : capacity.at(),
        Collections.unmodifiableMap(loads));
  }
}
