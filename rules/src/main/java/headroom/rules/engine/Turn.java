package headroom.rules.engine;

import headroom.rules.plan.Effective;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Words;
import headroom.rules.view.Declaration;
import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The work of one command, or of the deadlines of one instant. Rules change the ledger and say what
 * they touched; the effects are read off at the end, so each shows where its thing came to rest.
 */
final class Turn {
  private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm", Locale.US);
  private static final DateTimeFormatter DATED =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.US);

  final Plan plan;
  final Ledger ledger;
  final Instant now;
  final @Nullable String actor;
  final List<String> warnings = new ArrayList<>();

  /** The id under which the command was left waiting for approvals. */
  @Nullable String pending;

  /** Approvals already gathered for the command being carried out. */
  List<String> granted = List.of();

  private final Map<String, FacilityStatus> before;
  private Map<String, FacilityStatus> settled;
  private final Map<String, Why> sites = new HashMap<>();
  private final Map<String, Set<String>> rewritten = new HashMap<>();
  private final Map<String, Supplier<Effect>> effects = new LinkedHashMap<>();

  Turn(Plan plan, Ledger ledger, Instant now, @Nullable String actor) {
    this(plan, ledger, now, actor, StatusViews.all(plan, ledger));
  }

  /** A turn whose statuses are compared with those given: another plan version's, or none. */
  Turn(
      Plan plan,
      Ledger ledger,
      Instant now,
      @Nullable String actor,
      Map<String, FacilityStatus> before) {
    this.plan = plan;
    this.ledger = ledger;
    this.now = now;
    this.actor = actor;
    this.before = before;
    this.settled = before;
    ledger.clock = now;
  }

  void touch(SiteEntry site, Why why) {
    sites.put(site.id, why);
  }

  /** Records that a rule, and not the facility, set this status. */
  void rewrote(SiteEntry site, @Nullable String service) {
    rewritten.computeIfAbsent(site.id, id -> new TreeSet<>()).add(service == null ? "" : service);
  }

  void touch(ModeEntry mode, Why why) {
    emit(mode.id, () -> new Effect.ModeChanged(cause(why), mode.view(plan)));
  }

  void touch(DutyEntry duty, String reason) {
    emit(duty.id, () -> new Effect.DutyChanged(cause(new Why(duty.rule, reason)), duty.view()));
  }

  void touch(RunEntry run, Why why) {
    run.lapses = now.plus(RunEntry.LAPSE);
    emit("run " + run.id, () -> new Effect.RunChanged(cause(why), run.view(plan)));
  }

  void touch(MissionEntry mission, Why why) {
    emit("mission " + mission.id, () -> new Effect.MissionChanged(cause(why), mission.view(plan)));
  }

  void touch(UnitEntry unit, Why why) {
    emit("unit " + unit.id, () -> new Effect.UnitChanged(cause(why), unit.view(ledger)));
  }

  /** Sets the effect for one thing, in place of any that it had. */
  void emit(String thing, Supplier<Effect> effect) {
    effects.put(thing, effect);
  }

  Effect.Cause cause(Why why) {
    return new Effect.Cause(now, why.rule(), why.reason(), actor);
  }

  /** Lets the modes respond to the statuses, and then everything else respond to both. */
  void settle() {
    Triggers.settle(this);
    Rotations.settle(this);
    Map<String, FacilityStatus> was = settled;
    settled = StatusViews.all(plan, ledger);
    List<FacilityStatus> changed = new ArrayList<>();
    for (FacilityStatus status : settled.values()) {
      FacilityStatus previous = was.get(status.facility());
      if (previous == null || sites.containsKey(status.facility())) {
        Updates.settle(this, ledger.site(status.facility()));
      }
      if (previous != null && StatusViews.differ(previous, status)) {
        changed.add(status);
        respond(previous, status);
      }
    }
    if (!changed.isEmpty()) {
      Rotations.advanceRounds(this);
      Offers.reoffer(this, changed);
      Matching.retryWaiting(this);
    }
  }

  private void respond(FacilityStatus previous, FacilityStatus status) {
    SiteEntry site = ledger.site(status.facility());
    if (previous.effective() != status.effective()
        || !previous.declared().status().equals(status.declared().status())) {
      site.since = now;
    }
    Notices.statusChanged(this, previous, status);
    Surveys.statusChanged(this, site);
    boolean wasClosed = previous.effective() == Effective.CLOSED;
    if (wasClosed && !site.closed(plan)) {
      Rotations.rejoin(this, site.id);
    } else if (!wasClosed && site.closed(plan)) {
      Missions.destinationClosed(this, site.id);
    }
  }

  /** Settles, and returns what happened: statuses first, then the rest as it was touched. */
  List<Effect> finish() {
    settle();
    List<Effect> all = new ArrayList<>();
    for (FacilityStatus status : StatusViews.all(plan, ledger).values()) {
      FacilityStatus previous = before.get(status.facility());
      Why why = sites.get(status.facility());
      if (why != null || !status.equals(previous)) {
        List<Declaration> byRule =
            rewritten.getOrDefault(status.facility(), Set.of()).stream()
                .map(service -> StatusViews.declaration(plan, status, service, now))
                .toList();
        all.add(
            new Effect.StatusChanged(
                cause(why != null ? why : new Why(status.rule(), status.reason())),
                status,
                byRule,
                previous == null || StatusViews.differ(previous, status)));
      }
    }
    effects.values().forEach(effect -> all.add(effect.get()));
    return all;
  }

  /** A facility's name, or its id if a new version of the plan has dropped it. */
  String name(String facility) {
    Facility known = plan.facilities().get(facility);
    return known == null ? facility : known.name();
  }

  String names(Collection<String> facilities) {
    return Words.all(facilities.stream().map(this::name).toList());
  }

  /** An instant on the plan's wall clock, with its date unless that is today. */
  String time(Instant instant) {
    ZonedDateTime local = instant.atZone(plan.zone());
    return (local.toLocalDate().equals(now.atZone(plan.zone()).toLocalDate()) ? CLOCK : DATED)
        .format(local);
  }

  boolean due(@Nullable Instant deadline) {
    return deadline != null && !deadline.isAfter(now);
  }
}
