package headroom.rules.engine.core;

import headroom.rules.engine.core.state.BedCaseEntry;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.ModeEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.RunEntry;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.values.Words;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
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
public final class PlanTurn {
  private static final DateTimeFormatter CLOCK = DateTimeFormatter.ofPattern("HH:mm", Locale.US);
  private static final DateTimeFormatter DATED =
      DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.US);

  public final Plan plan;
  public final PlanLedger ledger;
  public final Instant now;
  public final @Nullable String actor;
  public final List<String> warnings = new ArrayList<>();

  /** The id under which the command was left waiting for approvals. */
  public @Nullable String pending;

  /** Approvals already gathered for the command being carried out. */
  public List<String> granted = List.of();

  /** A mode has started or ended since the turn was last settled. */
  public boolean modesChanged;

  private final Deque<Runnable> deferred = new ArrayDeque<>();
  private final Map<String, RuleReason> sites = new HashMap<>();
  private final Map<String, RunEntry> runs = new HashMap<>();
  private final Map<String, Set<String>> rewritten = new HashMap<>();
  private final Map<String, Supplier<Effect>> effects = new LinkedHashMap<>();

  public PlanTurn(Plan plan, PlanLedger ledger, Instant now, @Nullable String actor) {
    this.plan = plan;
    this.ledger = ledger;
    this.now = now;
    this.actor = actor;
    ledger.clock = now;
  }

  public void touch(SiteEntry site, RuleReason why) {
    sites.put(site.id, why);
  }

  /** Records that a rule, and not the facility, set this status. */
  public void rewrote(SiteEntry site, @Nullable String service) {
    rewritten.computeIfAbsent(site.id, id -> new TreeSet<>()).add(service == null ? "" : service);
  }

  public void touch(ModeEntry mode, RuleReason why) {
    emit(mode.id, () -> new Effect.ModeChanged(cause(why), mode.view(plan)));
  }

  public void touch(DutyEntry duty, String reason) {
    emit(
        duty.id,
        () -> new Effect.DutyChanged(cause(new RuleReason(duty.rule, reason)), duty.view()));
  }

  public void touch(RunEntry run, RuleReason why) {
    run.lapses = now.plus(RunEntry.LAPSE);
    runs.put(run.id, run);
    emit("run " + run.id, () -> new Effect.RunChanged(cause(why), run.view(plan)));
  }

  public void touch(MissionEntry mission, RuleReason why) {
    emit("mission " + mission.id, () -> new Effect.MissionChanged(cause(why), mission.view(plan)));
  }

  public void touch(BedCaseEntry bedCase, RuleReason why) {
    emit("bed " + bedCase.id, () -> new Effect.BedCaseChanged(cause(why), bedCase.view()));
  }

  public void touch(UnitEntry unit, RuleReason why) {
    emit("unit " + unit.id, () -> new Effect.UnitChanged(cause(why), unit.view(ledger)));
  }

  /** Sets the effect for one thing, in place of any that it had. */
  public void emit(String thing, Supplier<Effect> effect) {
    effects.put(thing, effect);
  }

  public Effect.Cause cause(RuleReason why) {
    return new Effect.Cause(now, why.rule(), why.reason(), actor);
  }

  /** Puts off work that must see what the modes make of this turn. */
  public void onceSettled(Runnable work) {
    deferred.add(work);
  }

  public void runDeferred() {
    while (!deferred.isEmpty()) {
      deferred.remove().run();
    }
  }

  /** Why the facility was touched, if it was. */
  public @Nullable RuleReason touched(String facility) {
    return sites.get(facility);
  }

  /** A run that was touched in this turn, even if that finished it. */
  public @Nullable RunEntry touchedRun(String id) {
    return runs.get(id);
  }

  /** The services whose status a rule set; the whole ED is the empty one. */
  public Set<String> rewritten(String facility) {
    return rewritten.getOrDefault(facility, Set.of());
  }

  /** The effects of all that was touched, statuses apart. */
  public List<Effect> effects() {
    return effects.values().stream().map(Supplier::get).toList();
  }

  /** A facility's name, or its id if a new version of the plan has dropped it. */
  public String name(String facility) {
    Facility known = plan.facilities().get(facility);
    return known == null ? facility : known.name();
  }

  public String names(Collection<String> facilities) {
    return Words.all(facilities.stream().map(this::name).toList());
  }

  /** An instant on the plan's wall clock, with its date unless that is today. */
  public String time(Instant instant) {
    ZonedDateTime local = instant.atZone(plan.zone());
    return (local.toLocalDate().equals(now.atZone(plan.zone()).toLocalDate()) ? CLOCK : DATED)
        .format(local);
  }

  public boolean due(@Nullable Instant deadline) {
    return deadline != null && !deadline.isAfter(now);
  }
}
