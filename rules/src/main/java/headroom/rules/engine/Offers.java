package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Effective;
import headroom.rules.plan.Facility;
import headroom.rules.plan.NoticeRule;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import headroom.rules.plan.Verdict;
import headroom.rules.view.Advice;
import headroom.rules.view.Assignment.Basis;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Run;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Where a run is bound: its first offer, and each later change by a crew, dispatch or a status. */
final class Offers {
  private Offers() {}

  /**
   * More declines than this on one run are a client in a loop; the first and the latest are kept.
   */
  private static final int DECLINES_KEPT = 30;

  static void decline(Turn turn, RunCommand.Decline command) {
    Check.role(command.actor(), Runs.CREW, Runs.RULE, "decline an assignment");
    RunEntry run = Runs.find(turn, command, "decline");
    String reason = Check.required(Runs.RULE, "reason", command.reason());
    Offer offer = requireNonNull(run.offer);
    String declined = requireNonNull(offer.destination());
    Facility instead =
        command.destination() == null
            ? null
            : Check.ed(turn.plan, "destination", command.destination());
    if (instead != null && instead.id().equals(declined)) {
      throw Refuse.invalid(
          "destination", instead.name() + " is the ED being declined. Name another, or none.");
    }
    boolean allowed = allowed(turn, run, instead);
    if (run.declines.size() >= DECLINES_KEPT) {
      run.declines = run.declines.subList(0, DECLINES_KEPT - 1);
    }
    run.declines = With.added(run.declines, new Run.Decline(turn.now, declined, reason, allowed));
    exclude(run, declined);
    if (instead == null || turn.ledger.site(instead.id()).closed(turn.plan)) {
      if (instead != null) {
        turn.warnings.add(instead.name() + " is closed, so another ED is offered.");
      }
      choose(turn, run);
    } else {
      Advice advice = verdict(turn, run, instead.id());
      if (advice.verdict() != Verdict.ACCEPT) {
        turn.warnings.add(advice.reason());
      }
      Why why =
          new Why(
              Runs.RULE,
              "The crew declined " + turn.name(declined) + ": " + Notices.sentence(reason));
      Offer.Hold hold = Holds.afterChoice(turn, run, command.actor());
      assign(
          turn, run, selector(turn, run).fix(instead.id(), Basis.CREW_CHOICE, why).holding(hold));
      if (run.step == Run.Step.OFFERED && (hold == null || !run.patient.transfer())) {
        run.step(Run.Step.ACCEPTED, turn.now);
      }
    }
    if (!allowed) {
      deviation(
          turn,
          run,
          instead == null ? declined : instead.id(),
          "It declined " + turn.name(declined) + ": " + Notices.sentence(reason));
    }
  }

  /** Whether the plan lets the crew leave its assignment, for another ED if it names one. */
  static boolean allowed(Turn turn, RunEntry run, @Nullable Facility instead) {
    Offer offer = requireNonNull(run.offer);
    boolean free =
        offer.basis() == Basis.ROTATION
            ? Objects.equals(offer.amongNearest(), false)
            : offer.hold() == null || offer.hold().consult() != null;
    return free
        && (instead == null || verdict(turn, run, instead.id()).verdict() == Verdict.ACCEPT);
  }

  static void reassign(Turn turn, RunCommand.Reassign command) {
    RunEntry run = Runs.find(turn, command, "override");
    Offer offer = requireNonNull(run.offer);
    Check.role(
        command.actor(),
        With.added(offer.awaiting(), Roles.DISPATCHER),
        Runs.RULE,
        "override an assignment");
    String reason = Check.required(Runs.RULE, "reason", command.reason());
    Facility ed = Check.ed(turn.plan, "destination", command.destination());
    Advice advice = verdict(turn, run, ed.id());
    if (turn.ledger.site(ed.id()).closed(turn.plan)) {
      throw Refuse.against(advice.rule(), advice.reason());
    }
    if (advice.verdict() != Verdict.ACCEPT) {
      turn.warnings.add(advice.reason());
    }
    Why why =
        new Why(Runs.RULE, "Set by " + command.actor().id() + ": " + Notices.sentence(reason));
    assign(
        turn,
        run,
        selector(turn, run)
            .fix(ed.id(), Basis.OVERRIDE, why)
            .holding(Holds.afterChoice(turn, run, command.actor())));
  }

  /**
   * Chooses afresh for each run whose offer a change of status has outdated, and tells its crew.
   */
  static void reoffer(Turn turn, List<FacilityStatus> changed) {
    for (RunEntry run : List.copyOf(turn.ledger.runs.values())) {
      Offer offer = run.offer;
      if (offer == null || !run.underWay()) {
        continue;
      }
      for (FacilityStatus status : changed) {
        if (isOutdated(turn, run, offer, status)) {
          choose(turn, run);
          String next =
              run.destination() == null
                  ? "No ED is open; call medical control."
                  : "Go to " + turn.name(run.destination()) + ".";
          Why why =
              new Why(
                  "runs.reoffer",
                  status.name() + " now shows " + status.declared().display() + ". " + next);
          turn.touch(run, why);
          Notices.alert(turn, why, run.subject(), Roles.EMS, Roles.DISPATCHER);
          break;
        }
      }
    }
  }

  /**
   * Whether the ED has closed, lost what the patient needs, opened for a crew that had none, or
   * ceased to need the consultation. One that merely starts diverting keeps those on their way.
   */
  private static boolean isOutdated(Turn turn, RunEntry run, Offer offer, FacilityStatus status) {
    String ed = status.facility();
    boolean closed = status.effective() == Effective.CLOSED;
    if (offer.destination() == null) {
      return !closed;
    }
    Offer.Hold hold = offer.hold();
    boolean consulted =
        hold != null
            && hold.consult() != null
            && ed.equals(Objects.requireNonNullElse(hold.requested(), offer.destination()));
    if (!consulted && !ed.equals(offer.destination())) {
      return false;
    }
    Advice advice = verdict(turn, run, ed);
    if (closed || consulted) {
      return closed
          || advice.verdict() == Verdict.ACCEPT
          || (advice.verdict() == Verdict.DIVERT && isFailure(turn.plan, advice));
    }
    return isFailure(turn.plan, advice)
        && advice.verdict().compareTo(offer.verdicts().getOrDefault(ed, Verdict.ACCEPT)) > 0;
  }

  /** Whether the advice comes of something that the ED or one of its services cannot do. */
  private static boolean isFailure(Plan plan, Advice advice) {
    return plan.statuses().values().stream()
        .filter(status -> status.rule().equals(advice.rule()))
        .anyMatch(Status::isFailure);
  }

  static void exclude(RunEntry run, String facility) {
    run.excluded = With.added(With.removed(run.excluded, facility::equals), facility);
  }

  /** Chooses afresh, with the run's own slot given back first. */
  static void choose(Turn turn, RunEntry run) {
    Rotations.credit(turn, run, null);
    Tasks.cancel(turn, duty -> run.subject().equals(duty.about), "The run has a new assignment.");
    assign(turn, run, selector(turn, run).choose());
  }

  static void assign(Turn turn, RunEntry run, Offer offer) {
    if (!Objects.equals(run.destination(), offer.destination())) {
      run.acknowledged = null;
      if (run.step == Run.Step.ACCEPTED) {
        run.step(Run.Step.OFFERED, turn.now);
      }
    }
    run.offer = offer;
    Rotations.credit(turn, run, offer.destination());
    turn.touch(run, offer.why());
    Holds.askApprovers(turn, run);
  }

  static Selector selector(Turn turn, RunEntry run) {
    return new Selector(
        turn.plan, turn.ledger, run.patient, requireNonNull(run.scene), run.excluded);
  }

  private static Advice verdict(Turn turn, RunEntry run, String ed) {
    return new Advisor(turn.plan, turn.ledger, run.patient).judge(turn.plan.facility(ed)).advice();
  }

  static void deviation(Turn turn, RunEntry run, String facility, String reason) {
    Notices.send(
        turn,
        NoticeRule.Event.DEVIATION,
        "",
        run.subject(),
        Map.of("run", run.id, "facility", turn.name(facility), "reason", reason));
  }
}
