package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.PendingEntry;
import headroom.rules.engine.core.state.Questions;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.destination.Holds;
import headroom.rules.engine.status.Waivers;
import headroom.rules.engine.transport.UnitMatching;
import headroom.rules.plan.DutyKind;
import headroom.rules.values.Words;
import headroom.rules.view.Duty;
import headroom.rules.view.Subject;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Passes an approver's decision to whatever awaited it. */
final class Decisions {
  private Decisions() {}

  static void decide(
      PlanTurn turn, Actor actor, Subject subject, @Nullable String given, boolean approved) {
    String note = Check.text("note", given);
    List<DutyEntry> open = turn.ledger.duties(duty -> concerns(turn, duty, subject));
    if (open.isEmpty()) {
      throw Refuse.unknown(
          subject.kind().code(),
          "No approval is open for "
              + subject.kind().code()
              + " "
              + Check.quote(subject.id())
              + ".");
    }
    List<DutyEntry> own = Copies.removed(open, duty -> !mayDecide(turn, actor, duty));
    if (own.isEmpty()) {
      throw Refuse.notAllowed(
          open.get(0).rule,
          "Only "
              + Words.any(open.stream().map(duty -> requireNonNull(duty.role)).distinct().toList())
              + " may decide this.");
    }
    for (DutyEntry duty : own) {
      if (duty.open()) { // An earlier decision in this loop may have closed it.
        decide(turn, actor, duty, note, approved);
      }
    }
  }

  private static void decide(
      PlanTurn turn, Actor actor, DutyEntry duty, @Nullable String note, boolean approved) {
    String role = requireNonNull(duty.role);
    Subject about = requireNonNull(duty.about);
    RuleReason why =
        new RuleReason(
            duty.rule,
            (approved ? "Approved by " : "Turned down by ")
                + role
                + (note == null ? "." : ": " + Words.sentence(note)));
    duty.answers = note == null ? Map.of() : Map.of(Questions.NOTE, note);
    DutyBook.close(turn, duty, approved ? Duty.Stage.COMPLETED : Duty.Stage.REJECTED, why.reason());
    switch (about.kind()) {
      case MODE ->
          CommandRouter.run(
              turn,
              approved
                  ? new Command.StartMode(actor, about.id(), note, true)
                  : new Command.EndMode(actor, about.id(), note));
      case PENDING ->
          decidePending(
              turn, requireNonNull(turn.ledger.pending.get(about.id())), role, approved, why);
      case RUN ->
          Holds.decide(turn, requireNonNull(turn.ledger.runs.get(about.id())), role, approved, why);
      case MISSION ->
          UnitMatching.decide(
              turn, requireNonNull(turn.ledger.missions.get(about.id())), approved, why);
      case FACILITY -> {
        if (approved) {
          Waivers.grant(turn, turn.ledger.site(about.id()), role, duty.rule);
        }
      }
      case BED_CASE, INCIDENT, CASUALTY, DUTY, QUALITY_REPORT ->
          throw new IllegalStateException("No approval concerns a " + about.kind());
    }
  }

  private static void decidePending(
      PlanTurn turn, PendingEntry pending, String role, boolean approved, RuleReason why) {
    pending.approved = Copies.added(pending.approved, role);
    pending.missing = Copies.removed(pending.missing, role::equals);
    if (!approved || pending.missing.isEmpty()) {
      Approvals.drop(turn, pending, why.reason());
    }
    if (approved && pending.missing.isEmpty()) {
      turn.granted = pending.approved;
      CommandRouter.run(turn, pending.command());
      turn.granted = List.of();
    }
  }

  private static boolean concerns(PlanTurn turn, DutyEntry duty, Subject subject) {
    if (duty.code != DutyKind.APPROVAL && duty.code != DutyKind.CONFIRM_MODE) {
      return false;
    }
    return subject.equals(new Subject(Subject.Kind.DUTY, duty.id))
        || subject.equals(duty.about)
        || subject.equals(target(turn, duty));
  }

  /** What an approval would change: for a pending command, that command's facility or mode. */
  private static Subject target(PlanTurn turn, DutyEntry duty) {
    Subject about = requireNonNull(duty.about);
    return about.kind() == Subject.Kind.PENDING
        ? requireNonNull(turn.ledger.pending.get(about.id())).subject()
        : about;
  }

  private static boolean mayDecide(PlanTurn turn, Actor actor, DutyEntry duty) {
    Subject target = target(turn, duty);
    if (duty.code == DutyKind.CONFIRM_MODE) {
      return Check.holds(actor, turn.plan.mode(target.id()).by());
    }
    return Approvals.approves(
        actor,
        requireNonNull(duty.role),
        target.kind() == Subject.Kind.FACILITY ? target.id() : null);
  }
}
