package headroom.rules.engine.destination;

import headroom.rules.plan.Capability;
import headroom.rules.plan.Destinations;
import headroom.rules.plan.Directive;
import headroom.rules.plan.Facility;
import headroom.rules.plan.NeedRule;
import headroom.rules.plan.PatientClass;
import headroom.rules.plan.PatientProfile;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Urgency;
import headroom.rules.plan.Verdict;
import headroom.rules.values.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The EDs that are fit for a patient. From those that can be used, it keeps the ones on the
 * patient's route and the ones with what each need calls for. A step that would leave none in range
 * is passed over. Diversion plays no part: a diverting centre is still a centre.
 */
final class FitEds {
  /** EDs this close in driving time share a campus, so the better equipped is no further. */
  private static final double SAME_CAMPUS_MINUTES = 1;

  /** How far a child is driven past a centre for adults, to one for children. */
  private static final Duration FOR_A_CHILD = Duration.ofMinutes(15);

  private final Plan plan;
  private final EdAdvisor advisor;
  private final PatientProfile patient;
  private final Destinations.@Nullable Route route;
  private final List<String> reasons = new ArrayList<>();
  private final List<String> assumptions = new ArrayList<>();
  private List<CandidateEd> eds;

  /** What an ED must have to be as fit as those kept, however far it is. */
  private Predicate<Facility> fit = ed -> true;

  private boolean routeFailed;
  private @Nullable String rule;

  FitEds(Plan plan, EdAdvisor advisor, List<CandidateEd> all) {
    this.plan = plan;
    this.advisor = advisor;
    this.patient = advisor.patient();
    var subject = new PatientClass.Case(patient, patient.stated().wanted(), false);
    boolean immediate = patient.urgency() == Urgency.IMMEDIATE;
    this.route =
        plan.destinations().routes().stream()
            .filter(
                one ->
                    immediate
                        ? advisor.isNamedBy(one.patients(), subject)
                        : one.patients().include(subject))
            .findFirst()
            .orElse(null);
    this.eds = usable(all);
    // A route that names the need is the plan's own word on who is fit for it.
    boolean routeFirst = route != null && advisor.isNamedBy(route.patients(), subject);
    if (routeFirst) {
      followRoute();
    }
    patient.needs().stream()
        .map(plan::need)
        .filter(need -> !immediate || need.urgency() == Urgency.IMMEDIATE)
        .forEach(need -> meet(need, routeFirst && rule != null && !routeFailed));
    if (!routeFirst) {
      followRoute();
    }
    eds = bestOnCampusFirst();
  }

  /** The best class of ED that has any: an unsuitable one is better than none. */
  private static List<CandidateEd> usable(List<CandidateEd> all) {
    return Stream.<Predicate<CandidateEd>>of(
            ed -> ed.usable() && ed.suits(),
            CandidateEd::usable,
            ed -> !ed.closed() && ed.takes() && !ed.excluded(),
            ed -> !ed.closed() && ed.takes(),
            ed -> !ed.closed())
        .map(test -> all.stream().filter(test).toList())
        .filter(some -> !some.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private void followRoute() {
    if (route == null) {
      return;
    }
    Destinations.Route followed = route;
    String sends = "The plan sends " + followed.patients().label() + " to ";
    rule = "destinations.routes." + followed.id();
    if (!plan.leavesOutAnEd(followed.goTo())) {
      routeFailed = eds.stream().noneMatch(ed -> inRange(ed, followed.within()));
      return;
    }
    sends +=
        followed.goTo().label()
            + (followed.within() == null ? "" : " if within " + Words.duration(followed.within()));
    Predicate<Facility> centre = ed -> followed.goTo().contains(ed.id());
    routeFailed = !keep(centre, followed.within());
    reasons.add(sends + (routeFailed ? whyNot(centre) : "."));
  }

  private String whyNot(Predicate<Facility> centre) {
    return eds.stream()
        .filter(ed -> centre.test(ed.ed()))
        .findFirst()
        .map(ed -> ", but the drive is " + (int) Math.ceil(ed.minutes()) + " minutes.")
        .orElse(", but it cannot take this patient.");
  }

  /** Keeps the EDs with the best capability for a need that any in range has. */
  private void meet(NeedRule need, boolean routed) {
    List<String> ladder = plan.ladder(need, patient.child());
    List<String> wanted = need.callsFor();
    if (!routed && !wanted.isEmpty() && !ladder.contains(wanted.get(0))) {
      assumptions.add(
          "The plan marks no ED for "
              + plan.capabilityWords(wanted.get(0))
              + ", so "
              + (ladder.isEmpty() ? "any ED" : "one with " + plan.capabilityWords(ladder.get(0)))
              + " is taken to be fit for "
              + need.display()
              + ".");
    }
    Duration within = shorter(need.within(), route == null ? null : route.within());
    for (int rung = 0; rung < ladder.size(); rung++) {
      List<String> enough = ladder.subList(0, rung + 1);
      String had = ladder.get(rung);
      boolean narrows = eds.stream().anyMatch(ed -> enough.stream().noneMatch(ed.ed()::can));
      // An arrest passes no ED for a centre that will not take it.
      Predicate<Facility> has =
          ed ->
              enough.stream().anyMatch(ed::can)
                  && (need.urgency() != Urgency.IMMEDIATE
                      || advisor.judge(ed).advice().verdict() == Verdict.ACCEPT);
      // No drive is made for what the nearest ED has.
      Duration range =
          need.callsFor().contains(had) ? within : shorter(within, pastAdultCentre(need));
      if (keep(has, !narrows || has.test(eds.get(0).ed()) ? null : range)) {
        if (rung > 0 && !routed) {
          reasons.add(none(ladder.get(0)));
        }
        if (narrows) {
          reasons.add(
              "For " + need.display() + " the ED should have " + plan.capabilityWords(had) + ".");
          rule = rule != null ? rule : "needs." + need.code();
        }
        return;
      }
    }
    if (!ladder.isEmpty() && !routed) {
      reasons.add(none(ladder.get(0)));
    }
  }

  private @Nullable Duration pastAdultCentre(NeedRule need) {
    return eds.stream()
        .filter(ed -> plan.ladder(need, false).stream().limit(1).anyMatch(ed.ed()::can))
        .findFirst()
        .map(ed -> FOR_A_CHILD.plusMinutes((long) ed.minutes()))
        .orElse(null);
  }

  private static @Nullable Duration shorter(@Nullable Duration one, @Nullable Duration other) {
    return one == null || (other != null && other.compareTo(one) < 0) ? other : one;
  }

  private String none(String capability) {
    return "No ED with "
        + plan.capabilityWords(capability)
        + " is in range and able to take this patient.";
  }

  private boolean keep(Predicate<Facility> test, @Nullable Duration within) {
    List<CandidateEd> kept =
        eds.stream().filter(ed -> test.test(ed.ed()) && inRange(ed, within)).toList();
    if (kept.isEmpty()) {
      return false;
    }

    eds = kept;
    fit = fit.and(test);
    return true;
  }

  private static boolean inRange(CandidateEd ed, @Nullable Duration within) {
    return within == null || ed.minutes() <= within.toMinutes();
  }

  private List<CandidateEd> bestOnCampusFirst() {
    double near = eds.isEmpty() ? 0 : eds.get(0).minutes() + SAME_CAMPUS_MINUTES;
    return eds.stream()
        .sorted(Comparator.comparingLong(ed -> ed.minutes() <= near ? -equipment(ed.ed()) : 1))
        .toList();
  }

  private long equipment(Facility ed) {
    return Stream.concat(
            patient.needs().stream()
                .flatMap(need -> plan.need(need).callsFor(patient.child()).stream().limit(1)),
            patient.child() ? Stream.of(Capability.PEDIATRICS) : Stream.empty())
        .filter(ed::can)
        .count();
  }

  /** Nearest first. It is empty only if every ED is closed. */
  List<CandidateEd> eds() {
    return eds;
  }

  /** Whether an ED has all that those kept have. */
  boolean isAsFit(Facility ed) {
    return fit.test(ed);
  }

  /**
   * Whether an ED that was asked for is fit. A centre for adults is fit for a child too, unless a
   * route names another.
   */
  boolean isFitIfAsked(Facility ed) {
    if (isAsFit(ed)) {
      return true;
    }
    boolean routed = route != null && !routeFailed && !route.goTo().contains(ed.id());
    return !routed
        && (patient.timeCritical()
            ? patient.child()
                && patient.needs().stream()
                    .flatMap(need -> plan.ladder(plan.need(need), false).stream().limit(1))
                    .allMatch(ed::can)
            : advisor.unmet(ed) == null);
  }

  /** The first of some limits that is for this patient, if the drive to an ED exceeds it. */
  Optional<Destinations.DriveLimit> exceeded(List<Destinations.DriveLimit> limits, CandidateEd ed) {
    double nearest = eds.stream().mapToDouble(CandidateEd::minutes).min().orElse(0);
    long nearer = eds.stream().filter(other -> other.minutes() < ed.minutes()).count();
    return limits.stream()
        .filter(limit -> advisor.is(limit.patients(), ed.id()))
        .findFirst()
        .filter(limit -> !limit.allows(ed.minutes(), nearest, nearer));
  }

  boolean hasRoute() {
    return route != null;
  }

  /** Whether the patient's route was followed to particular centres. */
  boolean atCentre() {
    return route != null && !routeFailed && plan.leavesOutAnEd(route.goTo());
  }

  /** What a route tells the crew when none of its centres can be used. */
  List<Directive> directives() {
    return route != null && routeFailed ? route.otherwise() : List.of();
  }

  /** The rule that narrowed the choice, if any did. */
  @Nullable String rule() {
    return rule;
  }

  /** Sentences that say how the choice was narrowed. */
  List<String> reasons() {
    return reasons;
  }

  /** What was taken for granted about the patient, and about the ED that they are sent to. */
  List<String> assumptions(@Nullable Facility ed) {
    List<String> all = new ArrayList<>(patient.assumptions());
    if (ed != null) {
      all.addAll(assumptions);
      if (advisor.isAssumedOpen(ed)) {
        all.add(ed.name() + " has never declared a status, and is taken to be open.");
      }
      List<String> assumed =
          patient.needs().stream()
              .flatMap(
                  need ->
                      plan.ladder(plan.need(need), patient.child()).stream()
                          .filter(ed::can)
                          .limit(1))
              .filter(ed.assumed()::contains)
              .distinct()
              .map(plan::capabilityWords)
              .toList();
      if (!assumed.isEmpty()) {
        all.add("The plan assumes that " + ed.name() + " has " + Words.all(assumed) + ".");
      }
    }
    return List.copyOf(all);
  }
}
