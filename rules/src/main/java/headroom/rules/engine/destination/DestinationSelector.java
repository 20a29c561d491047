package headroom.rules.engine.destination;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.state.Offer;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.RotationEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.Scene;
import headroom.rules.engine.destination.CandidateEds.Candidate;
import headroom.rules.plan.Destinations;
import headroom.rules.plan.Directive;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Verdict;
import headroom.rules.plan.Words;
import headroom.rules.view.Assignment.Basis;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a destination for one patient. In order: an incident commander's placement, the plan's
 * routes, a rotation, the patient's preference, the nearest ED that accepts, the nearest not
 * closed.
 */
public final class DestinationSelector {

  /** A scene this close to an ED is on its grounds. */
  private static final double CAMPUS_KM = 0.3;

  private static final String RULE = "destinations";

  private final Plan plan;
  private final PlanLedger ledger;
  private final Patient patient;
  private final EdAdvisor advisor;
  private final List<Mode> active;
  private final CandidateEds eds;

  /** The suitable EDs that accept the patient, best first. */
  private List<Candidate> accepting;

  private final List<String> directives = new ArrayList<>();

  public DestinationSelector(
      Plan plan, PlanLedger ledger, Patient patient, Scene scene, List<String> excluded) {
    this.plan = plan;
    this.ledger = ledger;
    this.patient = patient;
    this.advisor = new EdAdvisor(plan, ledger, patient);
    this.active = ledger.activeModes(plan);
    Facility sender = sender(plan, patient, scene);
    this.eds =
        new CandidateEds(
            plan, ledger, advisor, scene, ed -> excluded.contains(ed.id()) || ed.equals(sender));
    this.accepting = eds.accepting();
    for (Mode mode : active) {
      mode.routing().directives().forEach(this::direct);
    }
  }

  /** A transfer that loses its receiver must not be sent to the hospital that it is leaving. */
  private static @Nullable Facility sender(Plan plan, Patient patient, Scene scene) {
    if (!patient.transfer() || patient.wanted() == null) {
      return null;
    }
    return plan.eds().stream()
        .min(Comparator.comparingDouble(scene::kilometresTo))
        .filter(ed -> scene.kilometresTo(ed) < CAMPUS_KM && !ed.id().equals(patient.wanted()))
        .orElse(null);
  }

  public Offer choose() {
    Candidate wanted = eds.nearest(ed -> ed.id().equals(patient.wanted()) && !ed.excluded());
    if (patient.massCasualty()
        && wanted != null
        && !wanted.closed()
        && wanted.id().equals(patient.prefers())) {
      return offer(
          wanted,
          Basis.INCIDENT_COMMAND,
          new RuleReason(RULE, "Placed by the incident commander."),
          null);
    }
    if (patient.transfer() && wanted != null) {
      // A transfer has an agreed receiver, which no route or rotation replaces.
      return preferred(wanted);
    }
    for (Destinations.Route route : plan.destinations().routes()) {
      if (advisor.is(route.patients(), patient.wanted())) {
        return routed(route);
      }
    }
    Offer rotated = rotated(wanted);
    if (rotated != null) {
      return rotated;
    }
    Optional<Mode> ignoring =
        active.stream().filter(mode -> mode.routing().ignoresPreference()).findFirst();
    if (ignoring.isPresent()) {
      return nearest(ignoring.get().rule(), ignoring.get().display() + " sets preferences aside. ");
    }
    return wanted == null ? nearest(RULE, "") : preferred(wanted);
  }

  /** An offer of an ED that a person chose, and that therefore waits for nothing. */
  Offer fix(String destination, Basis basis, RuleReason why) {
    return build(eds.nearest(ed -> ed.id().equals(destination)), null, basis, why);
  }

  private Offer routed(Destinations.Route route) {
    String rule = "destinations.routes." + route.id();
    String sends = "The plan sends " + route.patients().label() + " to ";
    if (route.within() == null && route.goTo().ids().size() == plan.eds().size()) {
      return nearest(rule, sends + "the nearest ED. ");
    }
    sends +=
        route.goTo().label()
            + (route.within() == null ? "" : " if within " + Words.duration(route.within()));
    Candidate centre =
        accepting.stream().filter(ed -> route.goTo().contains(ed.id())).findFirst().orElse(null);
    if (centre == null) {
      route.otherwise().forEach(this::direct);
      return nearest(rule, sends + ", but it cannot take this patient. ");
    }
    if (route.within() != null && centre.minutes() > route.within().toMinutes()) {
      route.otherwise().forEach(this::direct);
      return nearest(
          rule, sends + ", but the drive is " + (int) Math.ceil(centre.minutes()) + " minutes. ");
    }
    return offer(centre, Basis.SPECIALTY_CENTRE, new RuleReason(rule, sends + "."), null);
  }

  /**
   * The offer of the rotation that covers the ED where the patient would otherwise go, if any does.
   */
  private @Nullable Offer rotated(@Nullable Candidate wanted) {
    // An exception that rests on one ED, such as a return to it, is none if that ED is out.
    String bound = wanted == null || wanted.verdict() == Verdict.DIVERT ? null : wanted.id();
    if (accepting.isEmpty()
        || patient.massCasualty()
        || advisor.is(plan.destinations().rotation().except(), bound)) {
      return null;
    }
    boolean welcome = wanted != null && wanted.verdict() == Verdict.ACCEPT;
    Candidate usual = wanted != null && welcome ? wanted : accepting.get(0);
    RotationEntry rotation = Rotations.covering(ledger, usual.id());
    if (rotation == null || (welcome && Rotations.ratio(plan, ledger, usual.id()) == 0)) {
      return null;
    }
    List<Candidate> ranked =
        accepting.stream()
            .filter(ed -> rotation.members.contains(ed.id()))
            .sorted(
                Comparator.comparingInt(
                    ed -> Rotations.roundsAhead(plan, ledger, rotation, ed.id())))
            .toList();
    if (ranked.isEmpty()) {
      return null;
    }
    accepting = ranked;
    Candidate chosen = ranked.get(0);
    String reason =
        Rotations.roundsAhead(plan, ledger, rotation, chosen.id()) == 0
            ? "Nearest suitable ED with a slot in round " + rotation.round + "."
            : "No suitable ED has a slot in round "
                + rotation.round
                + ", so one is borrowed from a later round.";
    return offer(
        chosen,
        Basis.ROTATION,
        new RuleReason(plan.mode(rotation.modes.get(0)).rule(), reason),
        null);
  }

  private Offer preferred(Candidate wanted) {
    String rule = wanted.judgement().advice().rule();
    return switch (wanted.verdict()) {
      case ACCEPT ->
          offer(
              wanted,
              Basis.PREFERENCE,
              new RuleReason(RULE, "The ED asked for. " + wanted.advice()),
              null);
      case CONSULT -> {
        Candidate provisional = accepting.isEmpty() ? wanted : accepting.get(0);
        yield offer(
            provisional,
            Basis.DIVERSION,
            new RuleReason(
                rule, wanted.advice() + " Start toward " + provisional.ed().name() + " meanwhile."),
            wanted);
      }
      case DIVERT -> {
        Offer nearest = nearest(rule, wanted.advice() + " ");
        yield nearest.basis() != Basis.NEAREST
            ? nearest
            : nearest.because(Basis.DIVERSION, nearest.why());
      }
    };
  }

  private Offer nearest(String rule, String preface) {
    if (accepting.isEmpty()) {
      return lastResort(rule, preface);
    }
    Candidate closest = requireNonNull(eds.nearest(ed -> ed.suits() && !ed.excluded()));
    boolean passed = closest.verdict() != Verdict.ACCEPT;
    String skipped = passed && !preface.contains(closest.advice()) ? closest.advice() + " " : "";
    return offer(
        accepting.get(0),
        passed ? Basis.DIVERSION : Basis.NEAREST,
        new RuleReason(
            rule, preface + skipped + "This is the nearest suitable ED that accepts the patient."),
        null);
  }

  private Offer lastResort(String rule, String preface) {
    Optional<Candidate> open = eds.fallbacks().findFirst();
    if (open.isEmpty()) {
      return build(
          null,
          null,
          Basis.LAST_RESORT,
          new RuleReason(
              rule,
              "Every ED in the plan is closed. Call medical control for a destination outside it."));
    }
    Candidate ed = open.get();
    return offer(
        ed,
        Basis.LAST_RESORT,
        new RuleReason(
            rule,
            preface
                + "No suitable ED accepts this patient, so this is the nearest that is not closed. "
                + ed.advice()),
        ed.verdict() == Verdict.CONSULT ? ed : null);
  }

  private Offer offer(
      Candidate chosen, Basis basis, RuleReason why, @Nullable Candidate consulted) {
    String consult = consulted == null ? null : requireNonNull(plan.destinations().consult());
    List<String> awaiting =
        Stream.concat(
                Stream.ofNullable(consult), Holds.approvers(active, advisor, chosen.id()).stream())
            .distinct()
            .toList();
    Offer.Hold hold =
        new Offer.Hold(
            consulted == null || consulted.id().equals(chosen.id()) ? null : consulted.id(),
            awaiting,
            consult,
            consulted != null && consulted.judgement().refusalForm());
    return build(chosen, awaiting.isEmpty() ? null : hold, basis, why);
  }

  private Offer build(
      @Nullable Candidate chosen, Offer.@Nullable Hold hold, Basis basis, RuleReason why) {
    String destination = chosen == null ? null : chosen.id();
    List<String> alternatives = eds.alternatives(accepting, destination);
    int few = plan.destinations().rotation().nearest();
    return new Offer(
        destination,
        hold,
        basis,
        why,
        alternatives,
        eds.reservations(id -> id.equals(destination) || alternatives.contains(id)),
        few == 0 ? null : (Boolean) eds.amongNearest(few, destination),
        List.copyOf(directives));
  }

  private void direct(Directive directive) {
    if (!advisor.is(directive.except(), null) && !directives.contains(directive.code())) {
      directives.add(directive.code());
    }
  }
}
