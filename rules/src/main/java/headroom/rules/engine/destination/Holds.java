package headroom.rules.engine.destination;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.Offer;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.RunEntry;
import headroom.rules.plan.Directive;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Words;
import headroom.rules.view.Assignment;
import headroom.rules.view.Duty;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Assignments that wait: for a consultation, a refusal form, or an approval that a mode demands.
 */
public final class Holds {
  private Holds() {}

  /** The roles for whose approval the active modes hold this patient. */
  static List<String> approvers(
      List<Mode> active, EdAdvisor patient, @Nullable String destination) {
    return active.stream()
        .flatMap(mode -> mode.routing().holds().stream())
        .filter(hold -> patient.is(hold.patients(), destination))
        .map(Mode.Hold::approver)
        .distinct()
        .toList();
  }

  /** Keeps one approval open for each role that the run awaits. */
  static void askApprovers(PlanTurn turn, RunEntry run) {
    Offer offer = requireNonNull(run.offer);
    DutyBook.cancel(
        turn,
        duty -> run.subject().equals(duty.about) && !offer.awaiting().contains(duty.role),
        "The run no longer waits for it.");
    Offer.Hold hold = offer.hold();
    if (hold != null) {
      String ed =
          turn.name(
              hold.requested() != null ? hold.requested() : requireNonNull(offer.destination()));
      Patient patient = run.patient;
      String what =
          (patient.transfer() ? "transferring a " : "taking a ")
              + (patient.critical() ? "critical" : "stable")
              + " patient"
              + (patient.needs().isEmpty()
                  ? ""
                  : " (" + Words.all(Words.needs(patient.needs())) + ")");
      hold.awaiting()
          .forEach(
              role ->
                  Approvals.ask(
                      turn,
                      role,
                      run.subject(),
                      offer.why().rule(),
                      "Approve " + what + " to " + ed + "."));
    }
  }

  /**
   * A consultation that is turned down leaves the provisional destination. Otherwise a transfer
   * that is turned down is cancelled, and any other patient is offered the next ED.
   */
  public static void decide(
      PlanTurn turn, RunEntry run, String role, boolean approved, RuleReason why) {
    Offer offer = requireNonNull(run.offer);
    Offer.Hold hold = requireNonNull(offer.hold()).without(role);
    if (approved) {
      run.offer = offer.holding(hold);
      review(turn, run, why);
    } else if (hold.requested() != null && role.equals(hold.consult())) {
      run.offer = offer.holding(new Offer.Hold(null, hold.awaiting(), null, false));
      review(turn, run, why);
    } else if (run.patient.transfer()) {
      Runs.cancel(turn, run, why.reason());
    } else {
      Offers.exclude(run, requireNonNull(offer.destination()));
      Offers.choose(turn, run);
    }
  }

  /** Releases the run if it has all that it waited for. */
  static void review(PlanTurn turn, RunEntry run, RuleReason why) {
    Offer offer = requireNonNull(run.offer);
    Offer.Hold hold = offer.hold();
    if (hold != null && hold.awaiting().isEmpty() && (!hold.refusalForm() || run.refusalForm)) {
      Offer released;
      if (hold.requested() != null) {
        released =
            Offers.selector(turn, run)
                .fix(
                    hold.requested(),
                    Assignment.Basis.PREFERENCE,
                    new RuleReason(
                        offer.why().rule(),
                        "The ED asked for, after consulting " + hold.consult() + "."));
      } else {
        RuleReason settled =
            new RuleReason(offer.why().rule(), offer.why().reason() + " " + why.reason());
        released = offer.holding(null).because(offer.basis(), settled);
      }
      Offers.assign(turn, run, released);
    }
    askApprovers(turn, run);
    turn.touch(run, why);
  }

  /**
   * A person's choice of ED settles a consultation, but a mode's hold stays until its own approver
   * acts.
   */
  static Offer.@Nullable Hold afterChoice(PlanTurn turn, RunEntry run, Actor actor) {
    DutyBook.close(
        turn,
        duty -> run.subject().equals(duty.about) && actor.roles().contains(duty.role),
        Duty.Stage.COMPLETED,
        "The approver chose the destination.");
    DutyBook.cancel(
        turn, duty -> run.subject().equals(duty.about), "The run has a new assignment.");
    List<String> awaiting = Copies.removed(demanded(turn, run), actor.roles()::contains);
    return awaiting.isEmpty() ? null : new Offer.Hold(null, awaiting, null, false);
  }

  /** Lets go of the runs that only the ended mode was holding, and takes back its directives. */
  public static void modeEnded(PlanTurn turn) {
    Set<String> lapsed = directives(turn.plan.modes().values());
    lapsed.removeAll(directives(turn.ledger.activeModes(turn.plan)));
    for (RunEntry run : turn.ledger.runs.values()) {
      if (run.offer != null
          && run.underWay()
          && !Collections.disjoint(run.offer.directives(), lapsed)) {
        run.offer = run.offer.without(lapsed);
        turn.touch(run, new RuleReason(Runs.RULE, "The mode that gave a directive has ended."));
      }
      Offer offer = run.offer;
      Offer.Hold hold = offer == null ? null : offer.hold();
      if (offer == null || hold == null) {
        continue;
      }
      List<String> demanded = demanded(turn, run);
      List<String> awaiting =
          Copies.removed(
              hold.awaiting(), role -> !demanded.contains(role) && !role.equals(hold.consult()));
      if (!awaiting.equals(hold.awaiting())) {
        run.offer =
            offer.holding(
                new Offer.Hold(hold.requested(), awaiting, hold.consult(), hold.refusalForm()));
        review(turn, run, new RuleReason(Runs.RULE, "The mode that held it has ended."));
      }
    }
  }

  /** A crew starts toward a provisional ED at once, but a held transfer does not leave. */
  static void checkMayLeave(RunEntry run) {
    Offer offer = requireNonNull(run.offer);
    if (run.patient.transfer() && offer.hold() != null && offer.hold().consult() == null) {
      throw Refuse.against(
          Runs.RULE,
          "This transfer must first be approved by " + Words.all(offer.awaiting()) + ".");
    }
  }

  static void drop(PlanTurn turn, RunEntry run, String reason) {
    if (run.offer != null && run.offer.hold() != null) {
      run.offer = run.offer.holding(null);
      DutyBook.cancel(turn, duty -> run.subject().equals(duty.about), reason);
    }
  }

  private static List<String> demanded(PlanTurn turn, RunEntry run) {
    return approvers(
        turn.ledger.activeModes(turn.plan),
        new EdAdvisor(turn.plan, turn.ledger, run.patient),
        run.destination());
  }

  private static Set<String> directives(Collection<Mode> modes) {
    return modes.stream()
        .flatMap(mode -> mode.routing().directives().stream())
        .map(Directive::code)
        .collect(Collectors.toCollection(HashSet::new));
  }
}
