package headroom.rules.engine.incident;

import headroom.rules.engine.core.state.IncidentEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.Scene;
import headroom.rules.engine.destination.CandidateEd;
import headroom.rules.engine.destination.EdAdvisor;
import headroom.rules.plan.Facility;
import headroom.rules.plan.NeedRule;
import headroom.rules.plan.Patient;
import headroom.rules.plan.PatientProfile;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Urgency;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Suggestion;
import headroom.rules.view.incident.Triage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ranks the EDs for one casualty. Each drawback of an ED counts as so many minutes of driving, so a
 * better ED is worth a longer drive, but not any drive.
 */
public final class EdRanking {
  /**
   * For the second choice of capability: as far as the floor drives a child past a centre for
   * adults.
   */
  private static final int SECOND_BEST = 15;

  /** For each choice after the second. */
  private static final int EACH_LESSER = 10;

  /**
   * For an ED with nothing that the casualty calls for, or that is meant for other patients. It is
   * worse than a fit one that is well over capacity.
   */
  private static final int UNFIT = 120;

  /** For an ED with no room. It is worse than any hospital with room nearby. */
  private static final int FULL = 45;

  /** For each casualty beyond its capacity, so that an overflow is spread. */
  private static final int EACH_OVER = 10;

  /**
   * For an ED that has not answered, and again if it is diverting. Early on, nearly all are silent.
   */
  private static final int SILENT = 10;

  /**
   * For each such casualty that a silent ED already has, so that the nearest does not get them all.
   */
  private static final int EACH_UNASKED = 5;

  /**
   * For a lesser casualty at an ED that the immediate ones need, and twice for a delayed one at an
   * ED with no wards.
   */
  private static final int MISPLACED = 15;

  private final Plan plan;
  private final PlanLedger ledger;
  private final IncidentEntry incident;
  private final Casualty casualty;
  private final PatientProfile patient;
  private final List<CandidateEd> eds;

  private record Scored(double cost, Suggestion suggestion) {}

  EdRanking(Plan plan, PlanLedger ledger, IncidentEntry incident, Casualty casualty) {
    this.plan = plan;
    this.ledger = ledger;
    this.incident = incident;
    this.casualty = casualty;
    boolean critical = casualty.triage().uses() == Triage.IMMEDIATE;
    // A new version of the plan may have dropped a need.
    List<String> needs =
        Stream.concat(
                casualty.needs().stream(), critical ? incident.needs.stream() : Stream.empty())
            .filter(plan.needs()::containsKey)
            .toList();
    var stated =
        new Patient(
            critical, casualty.age(), null, null, needs, null, false, null, false, null, true);
    this.patient = PatientProfile.of(plan, stated);
    this.eds =
        CandidateEd.all(
            plan,
            ledger,
            new EdAdvisor(plan, ledger, stated),
            new Scene(incident.scene, Map.of()),
            List.of());
  }

  /** Every ED for a casualty, best first. The deceased are taken to none. */
  public static List<Suggestion> of(Plan plan, PlanLedger ledger, String incident, String tag) {
    IncidentEntry entry = Incidents.find(ledger, incident);
    Casualty casualty = Casualties.find(entry, tag);
    return casualty.triage() == Triage.DECEASED
        ? List.of()
        : new EdRanking(plan, ledger, entry, casualty).ranked();
  }

  List<Suggestion> ranked() {
    return eds.stream()
        .map(this::score)
        .sorted(
            Comparator.comparing((Scored one) -> !one.suggestion().suitable())
                .thenComparingDouble(Scored::cost))
        .map(Scored::suggestion)
        .toList();
  }

  /** Why an ED cannot treat the casualty at all, if it cannot. */
  Optional<String> failure(String ed) {
    return eds.stream()
        .filter(one -> one.id().equals(ed) && (one.closed() || (one.takes() && !one.usable())))
        .map(CandidateEd::advice)
        .findFirst();
  }

  /** What the commander should know of an ED that they have chosen. */
  Optional<String> shortcoming(String id) {
    CandidateEd ed = eds.stream().filter(one -> one.id().equals(id)).findFirst().orElseThrow();
    List<String> reasons = new ArrayList<>();
    return !ed.usable()
        ? Optional.of(ed.advice())
        : fitness(ed, reasons) > 0
            ? Optional.of(ed.ed().name() + ": " + String.join(" ", reasons))
            : Optional.empty();
  }

  private Scored score(CandidateEd ed) {
    Triage triage = casualty.triage().uses();
    Integer left = Capacities.remaining(ledger, incident, ed.id(), triage);
    // A casualty who is on the way there does not stand in their own way.
    int own = casualty.boundFor(ed.id()) ? 1 : 0;
    Integer remaining = left == null ? null : (Integer) (left + own);
    List<String> reasons = new ArrayList<>();
    double cost = ed.minutes();
    if (!ed.usable()) {
      reasons.add(ed.advice());
    } else {
      cost += fitness(ed, reasons);
      int drawbacks =
          room(
                  ed,
                  remaining,
                  (int) Capacities.at(ledger, incident, ed.id(), triage).count() - own,
                  reasons)
              + misplacement(ed.ed(), reasons);
      // Nothing but being unfit lengthens the drive of an arrest or a failed airway.
      cost += patient.urgency() == Urgency.IMMEDIATE ? 0 : drawbacks;
    }
    return new Scored(
        cost,
        new Suggestion(
            ed.id(),
            ed.ed().name(),
            (int) Math.ceil(ed.minutes()),
            remaining,
            ed.usable(),
            String.join(" ", reasons)));
  }

  private int fitness(CandidateEd ed, List<String> reasons) {
    int worst = 0;
    if (!ed.suits()) {
      reasons.add("It is meant for other patients.");
      worst = UNFIT;
    }
    for (String code : patient.needs()) {
      NeedRule need = plan.need(code);
      List<String> ladder = plan.ladder(need, patient.child());
      if (ladder.isEmpty()
          || (patient.urgency() == Urgency.IMMEDIATE && need.urgency() != Urgency.IMMEDIATE)) {
        continue;
      }
      int rung =
          IntStream.range(0, ladder.size())
              .filter(at -> ed.ed().can(ladder.get(at)))
              .findFirst()
              .orElse(-1);
      reasons.add(
          rung < 0
              ? "It is not fit for " + need.display() + "."
              : rung == 0
                  ? "It is fit for " + need.display() + "."
                  : "For "
                      + need.display()
                      + " it has "
                      + plan.capabilityWords(ladder.get(rung))
                      + ", but not "
                      + plan.capabilityWords(ladder.get(0))
                      + ".");
      worst =
          Math.max(
              worst, rung < 0 ? UNFIT : rung == 0 ? 0 : SECOND_BEST + (rung - 1) * EACH_LESSER);
    }
    return worst;
  }

  /** An ED that says it has room is taken at its word, even while it diverts ordinary patients. */
  private int room(CandidateEd ed, @Nullable Integer remaining, int others, List<String> reasons) {
    String kind = casualty.triage().uses().code();
    if (remaining == null) {
      reasons.add(
          "It has not given its capacity"
              + (others > 0 ? ", and has " + others + " " + kind + " already." : "."));
      if (!ed.accepts()) {
        reasons.add(ed.advice());
      }
      return SILENT * (ed.accepts() ? 1 : 2) + others * EACH_UNASKED;
    }
    reasons.add(
        remaining > 0
            ? "It has room for " + remaining + " more " + kind + "."
            : remaining == 0
                ? "It has no room for another " + kind + "."
                : "It is " + -remaining + " over its capacity for " + kind + ".");
    return remaining > 0 ? 0 : FULL - remaining * EACH_OVER;
  }

  private int misplacement(Facility ed, List<String> reasons) {
    if (patient.stated().critical() || !patient.needs().isEmpty()) {
      return 0;
    }
    if (incident.needs.stream()
        .filter(plan.needs()::containsKey)
        .flatMap(need -> plan.ladder(plan.need(need), false).stream().limit(1))
        .anyMatch(ed::can)) {
      reasons.add("The immediate casualties need it more.");
      return MISPLACED;
    }
    if (casualty.triage() == Triage.DELAYED
        && !ed.can("inpatient")
        && eds.stream().anyMatch(other -> other.ed().can("inpatient"))) {
      reasons.add("It has no inpatient beds.");
      return 2 * MISPLACED;
    }
    return 0;
  }
}
