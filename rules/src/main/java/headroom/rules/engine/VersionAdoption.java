package headroom.rules.engine;

import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.ModeEntry;
import headroom.rules.engine.core.state.Offer;
import headroom.rules.engine.core.state.PendingEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.RunEntry;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.destination.Holds;
import headroom.rules.engine.destination.Rotations;
import headroom.rules.engine.duty.RollCalls;
import headroom.rules.engine.mode.Modes;
import headroom.rules.engine.status.DeclarationUndo;
import headroom.rules.engine.status.OwedUpdates;
import headroom.rules.engine.status.StatusStack;
import headroom.rules.engine.status.StatusViews;
import headroom.rules.engine.status.Waivers;
import headroom.rules.engine.transport.UnitMatching;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Activation;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Subject;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fits a ledger to a version of its plan: the first, or a new one. */
final class VersionAdoption {
  private static final String RULE = "versions";

  private final Plan old;
  private final Plan next;
  private final PlanLedger ledger;
  private final Set<String> stranded = new LinkedHashSet<>();

  private VersionAdoption(Plan old, Plan next, PlanLedger ledger) {
    this.old = old;
    this.next = next;
    this.ledger = ledger;
  }

  static List<Effect> start(Plan plan, PlanLedger ledger, Instant now) {
    addSites(plan, ledger, now);
    PlanTurn turn = new PlanTurn(plan, ledger, now, null);
    RollCalls.schedule(turn);
    return new Settlement(turn, Map.of()).finish();
  }

  static List<Effect> adopt(Plan old, Plan next, PlanLedger ledger, Instant now) {
    if (!old.id().equals(next.id())) {
      throw Refuse.invalid(
          RULE, "plan", "This is plan " + next.id() + ", not a version of " + old.id() + ".");
    }
    VersionAdoption adoption = new VersionAdoption(old, next, ledger);
    adoption.checkStatuses();
    adoption.checkWork();
    if (!adoption.stranded.isEmpty()) {
      throw Refuse.against(
          RULE,
          "The new version would strand running state: "
              + String.join("; ", adoption.stranded)
              + ". Keep these in the plan, or load it once they have ended.");
    }
    return adoption.carryOver(now);
  }

  private void checkStatuses() {
    for (SiteEntry site : ledger.sites.values()) {
      for (SiteEntry.Standing standing : site.standings) {
        if (!standing.status().equals(old.normalStatus().code())) {
          need(
              site.id,
              standing.status(),
              standing.service(),
              site.id + " shows " + standing.status());
        }
      }

      for (SiteEntry.Planned planned : site.planned) {
        need(
            site.id,
            planned.outage().status(),
            planned.outage().service(),
            site.id + " has planned " + planned.outage().status());
      }
    }
    for (ModeEntry mode : ledger.modes.values()) {
      need(next.modes().containsKey(mode.mode), "mode " + mode.mode + " is " + mode.stage.code());
    }
  }

  private void checkWork() {
    for (PendingEntry pending : ledger.pending.values()) {
      Subject subject = pending.subject();
      need(
          subject.kind() == Subject.Kind.MODE
              ? next.modes().containsKey(subject.id())
              : kept(subject.id()),
          "a request about " + subject.id() + " awaits approval");
      if (pending.declare != null && old.statuses().containsKey(pending.declare.status())) {
        need(
            subject.id(),
            pending.declare.status(),
            pending.declare.service(),
            subject.id() + " has asked for " + pending.declare.status());
      }
    }
    for (DutyEntry duty : ledger.duties.values()) {
      need(
          duty.role == null
              || Roles.BUILT_IN.contains(duty.role)
              || next.roles().containsKey(duty.role),
          "role " + duty.role + " has an open " + duty.code.code());
    }
    for (RunEntry run : ledger.runs.values()) {
      Offer.Hold hold = run.offer == null ? null : run.offer.hold();
      Stream.of(run.destination(), run.reached, hold == null ? null : hold.requested())
          .filter(Objects::nonNull)
          .forEach(ed -> need(kept(ed) && next.facility(ed).isEd(), ed + " has open runs"));
    }
    ledger.incidents.values().stream()
        .flatMap(incident -> incident.casualties.values().stream())
        .flatMap(casualty -> Stream.ofNullable(casualty.facility()))
        .forEach(
            ed ->
                need(
                    kept(ed) && next.facility(ed).isEd(),
                    ed + " has casualties of an open incident"));
    for (MissionEntry mission : ledger.missions.values()) {
      need(
          next.transport() != null
              && Stream.of(mission.move().from(), mission.move().to())
                  .allMatch(end -> kept(end) || mission.move().isOutside(end)),
          "mission " + mission.id + " is open");
    }
  }

  private void need(String facility, String status, @Nullable String service, String what) {
    need(kept(facility) && isKnown(status, service), what);
  }

  private boolean isKnown(String status, @Nullable String service) {
    return next.statuses().containsKey(status)
        && (service == null || next.services().containsKey(service));
  }

  private void need(boolean kept, String what) {
    if (!kept) {
      stranded.add(what);
    }
  }

  private boolean kept(String facility) {
    return next.facilities().containsKey(facility) && next.facility(facility).hasStatus();
  }

  private List<Effect> carryOver(Instant now) {
    Map<String, FacilityStatus> before = StatusViews.all(old, ledger);
    ledger.sites.keySet().removeIf(facility -> !kept(facility));
    ledger.sites.values().forEach(this::carryOver);
    ledger.dismissed.keySet().retainAll(next.modes().keySet());
    addSites(next, ledger, now);
    PlanTurn turn = new PlanTurn(next, ledger, now, null);
    Settlement settlement = new Settlement(turn, before);
    String reason = "A new version of the plan was loaded.";
    DutyBook.cancel(
        turn,
        duty -> (duty.facility != null && duty.code != DutyKind.ROLL_CALL && !kept(duty.facility)),
        reason);
    RollCalls.schedule(turn);
    Rotations.settle(turn);
    for (ModeEntry entry : List.copyOf(ledger.modes.values())) {
      carryOver(turn, entry, reason);
    }
    for (SiteEntry site : ledger.sites.values()) {
      OwedUpdates.settle(turn, site);
      Waivers.settle(turn, site);
    }
    settlement.settle();
    Holds.modeEnded(turn);
    UnitMatching.retryWaiting(turn);
    Rotations.advanceRounds(turn);
    return settlement.finish();
  }

  private void carryOver(PlanTurn turn, ModeEntry entry, String reason) {
    Mode mode = next.mode(entry.mode);
    if (!entry.active()) {
      if (mode.when() == null) {
        Modes.end(turn, mode, reason);
      }
      return;
    }
    Activation was = entry.view(old);
    Modes.schedule(turn, entry, mode);
    if (mode.ends().survey() == null) {
      entry.surveyDecision = null;
      DutyBook.cancel(turn, duty -> Modes.subject(mode).equals(duty.about), reason);
    }
    if (!entry.view(next).equals(was)) {
      turn.touch(entry, new RuleReason(mode.rule(), reason));
    }
  }

  private void carryOver(SiteEntry site) {
    SiteEntry.Standing whole = site.whole();
    if (!next.statuses()
        .containsKey(whole.status())) { // Only the normal status can have been renamed.
      site.standings =
          Stream.concat(
                  Stream.of(SiteEntry.Standing.normal(next, whole.since())),
                  site.standings.stream().skip(1))
              .toList();
    }
    DeclarationUndo.forget(site, ended -> !isKnown(ended.status(), ended.service()));
    site.replacements =
        Copies.removed(site.replacements, made -> !isKnown(made.status(), made.service()));
    StatusStack.order(next, site, whole.since());
    int ratio = next.facility(site.id).ratio();
    if (ratio != old.facility(site.id).ratio()) {
      int current = Rotations.baseRatio(old, ledger, site.id);
      site.ratio = null;
      if (ratio < current && Rotations.covering(ledger, site.id) != null) {
        site.rises =
            Copies.added(
                site.rises,
                new SiteEntry.Rise(current, null)); // A lower ratio waits for the rotation to end.
      }
    }
  }

  /** Adds the facilities that have no entry yet, and puts all of them in the plan's order. */
  private static void addSites(Plan plan, PlanLedger ledger, Instant now) {
    Map<String, SiteEntry> known = ledger.sites;
    ledger.sites = new LinkedHashMap<>();
    for (Facility facility : plan.facilities().values()) {
      SiteEntry site = known.get(facility.id());
      if (site == null) {
        site = new SiteEntry();
        site.id = facility.id();
        site.since = now;
        site.standings = List.of(SiteEntry.Standing.normal(plan, now));
      }
      if (facility.hasStatus()) {
        ledger.sites.put(site.id, site);
      }
    }
  }
}
