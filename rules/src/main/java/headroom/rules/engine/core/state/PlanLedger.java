package headroom.rules.engine.core.state;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.view.EdLoad;
import headroom.rules.view.Mission;
import headroom.rules.view.Notice;
import headroom.rules.view.QualityReport;
import headroom.rules.view.Run;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a {@link PlanState}. The engine changes only a copy of its own. Field names are
 * the stored format: add to them, never rename.
 */
public final class PlanLedger {
  /** Enough to tell a crew that repeats its last step what became of the run or mission. */
  private static final int FINISHED_KEPT = 200;

  public int format;
  public Instant clock = Instant.EPOCH;
  long sequence;
  public Map<String, SiteEntry> sites = new LinkedHashMap<>();

  /** By the mode's code. */
  public Map<String, ModeEntry> modes = new LinkedHashMap<>();

  /** For a mode that was ended while its condition held, the facilities that counted then. */
  public Map<String, List<String>> dismissed = new LinkedHashMap<>();

  public Map<String, DutyEntry> duties = new LinkedHashMap<>();
  public Map<String, PendingEntry> pending = new LinkedHashMap<>();
  public Map<String, IncidentEntry> incidents = new LinkedHashMap<>();
  public Map<String, Notice> unconfirmed = new LinkedHashMap<>();
  public Map<String, QualityReport> reports = new LinkedHashMap<>();
  public @Nullable Instant nextRollCall;
  public boolean augmentNextRollCall;

  /**
   * When a figure next goes stale, a wait next passes a threshold, or a status has lasted long
   * enough for a report.
   */
  public @Nullable Instant nextReview;

  public Map<String, RotationEntry> rotations = new LinkedHashMap<>();
  public Map<String, RunEntry> runs = new LinkedHashMap<>();
  public Map<String, Run.Step> finishedRuns = new LinkedHashMap<>();

  /** The slots that lapsed runs kept, so that a late arrival does not use a second. */
  public Map<String, RunEntry.Slot> lapsedSlots = new LinkedHashMap<>();

  public Map<String, MissionEntry> missions = new LinkedHashMap<>();
  public Map<String, Mission.Stage> finishedMissions = new LinkedHashMap<>();
  public Map<String, UnitEntry> units = new LinkedHashMap<>();
  public List<String> approvedProviders = List.of();
  public Map<String, BedCaseEntry> bedCases = new LinkedHashMap<>();

  public PlanLedger copy() {
    PlanLedger copy = new PlanLedger();
    copy.format = format;
    copy.clock = clock;
    copy.sequence = sequence;
    copy.sites = copy(sites, SiteEntry.class);
    copy.modes = copy(modes, ModeEntry.class);
    copy.dismissed.putAll(dismissed);
    copy.duties = copy(duties, DutyEntry.class);
    copy.pending = copy(pending, PendingEntry.class);
    copy.unconfirmed.putAll(unconfirmed);
    copy.incidents = copy(incidents, IncidentEntry.class);
    copy.reports.putAll(reports);
    copy.nextRollCall = nextRollCall;
    copy.augmentNextRollCall = augmentNextRollCall;
    copy.nextReview = nextReview;
    copy.rotations = copy(rotations, RotationEntry.class);
    copy.runs = copy(runs, RunEntry.class);
    copy.finishedRuns.putAll(finishedRuns);
    copy.lapsedSlots.putAll(lapsedSlots);
    copy.missions = copy(missions, MissionEntry.class);
    copy.finishedMissions.putAll(finishedMissions);
    copy.units = copy(units, UnitEntry.class);
    copy.approvedProviders = approvedProviders;
    copy.bedCases = copy(bedCases, BedCaseEntry.class);
    return copy;
  }

  private static <T extends StoredEntry> Map<String, T> copy(
      Map<String, T> entries, Class<T> type) {
    Map<String, T> copy = new LinkedHashMap<>(entries);
    copy.replaceAll((id, entry) -> type.cast(entry.copy()));
    return copy;
  }

  public String nextId(String kind) {
    return kind + "-" + ++sequence;
  }

  public SiteEntry site(String facility) {
    return requireNonNull(sites.get(facility), facility);
  }

  /** Whether a facility is closed. Of one outside the plan, nothing is known here. */
  public boolean closed(Plan plan, String facility) {
    SiteEntry site = sites.get(facility);
    return site != null && site.closed(plan);
  }

  public boolean active(@Nullable String mode) {
    ModeEntry entry = modes.get(mode);
    return entry != null && entry.active();
  }

  /** The active modes, in the plan's order. */
  public List<Mode> activeModes(Plan plan) {
    return plan.modes().values().stream().filter(mode -> active(mode.code())).toList();
  }

  public List<DutyEntry> duties(Predicate<DutyEntry> wanted) {
    return duties.values().stream().filter(wanted).toList();
  }

  /** When each ambulance that waits at an ED arrived, the earliest first. */
  public List<Instant> waitingAt(String facility) {
    return runs.values().stream()
        .filter(run -> run.step == Run.Step.ARRIVED && facility.equals(run.reached))
        .map(run -> requireNonNull(run.times.get(Run.Step.ARRIVED)))
        .sorted()
        .toList();
  }

  /** The ED of each ambulance that is on its way to one. */
  public Stream<String> inbound() {
    return Stream.concat(
        runs.values().stream()
            .filter(RunEntry::underWay)
            .flatMap(run -> Stream.ofNullable(run.destination())),
        incidents.values().stream().flatMap(IncidentEntry::vehiclesUnderWay));
  }

  /** The ambulances that are bound for an ED, and those that wait there. */
  public EdLoad load(String facility) {
    List<Instant> waiting = waitingAt(facility);
    return new EdLoad(
        (int) inbound().filter(facility::equals).count(),
        waiting.size(),
        waiting.isEmpty() ? null : waiting.get(0));
  }

  public static <T> void remember(Map<String, T> finished, String id, T how) {
    finished.put(id, how);
    if (finished.size() > FINISHED_KEPT) {
      finished.remove(finished.keySet().iterator().next());
    }
  }
}
