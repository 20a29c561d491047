package headroom.rules.engine.core;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.core.state.PendingEntry;
import headroom.rules.plan.DutyKind;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Subject;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Asks for approvals, and holds commands until they have them. */
public final class Approvals {
  /** Spans a day's shifts; after that the request no longer reflects the situation. */
  public static final Duration LAPSE = Duration.ofHours(24);

  private Approvals() {}

  /**
   * Whether a command has its approvals. If not, it is left pending when it asks so, or else
   * refused.
   */
  public static boolean given(
      PlanTurn turn,
      Command.Approvable command,
      List<String> roles,
      @Nullable String facility,
      String rule,
      String action) {
    List<String> missing =
        Copies.removed(
            roles,
            role -> turn.granted.contains(role) || approves(command.actor(), role, facility));
    if (missing.isEmpty()) {
      return true;
    }
    if (!command.requestApproval()) {
      throw Refuse.against(
          rule,
          "Approval by "
              + Words.all(missing)
              + " is needed to "
              + action
              + ". Request it, and the change is made once it is given.");
    }
    PendingEntry pending = new PendingEntry();
    pending.hold(command);
    for (PendingEntry earlier : List.copyOf(turn.ledger.pending.values())) {
      if (earlier.command().equals(command)) {
        turn.pending = earlier.id;
        return false;
      }
      if (earlier.subject().equals(pending.subject())
          && earlier.command().getClass().equals(command.getClass())
          && rivals(earlier.declare, pending.declare)) {
        drop(turn, earlier, "A newer request replaced it.");
      }
    }
    pending.id = turn.ledger.nextId("pending");
    pending.description = "Request to " + action;
    pending.requested = turn.now;
    pending.approved = Copies.removed(roles, missing::contains);
    pending.missing = missing;
    turn.ledger.pending.put(pending.id, pending);
    turn.pending = pending.id;
    missing.forEach(
        role ->
            ask(
                turn,
                role,
                subject(pending),
                rule,
                "Approve the request by " + command.actor().id() + " to " + action + "."));
    return false;
  }

  /** Requests for different statuses, or for different times, can wait side by side. */
  private static boolean rivals(Command.@Nullable Declare one, Command.@Nullable Declare other) {
    return one == null
        || other == null
        || (one.status().equals(other.status())
            && Objects.equals(one.service(), other.service())
            && Objects.equals(one.start(), other.start()));
  }

  /** Opens an approval unless the role already has one for the subject. */
  public static void ask(
      PlanTurn turn, String role, Subject about, String rule, String description) {
    if (turn.ledger.duties(duty -> about.equals(duty.about) && role.equals(duty.role)).isEmpty()) {
      DutyEntry duty = DutyBook.open(turn, DutyKind.APPROVAL, rule, description, null);
      duty.role = role;
      duty.about = about;
    }
  }

  public static void withdraw(PlanTurn turn, Command.Withdraw command) {
    PendingEntry pending = turn.ledger.pending.get(command.pending());
    if (pending == null) {
      throw Refuse.unknown(
          "pending", "No request " + Check.quote(command.pending()) + " awaits approval.");
    }
    if (!pending.command().actor().id().equals(command.actor().id())) {
      Check.role(
          command.actor(), List.of(Roles.DISPATCHER), "approvals", "withdraw another's request");
    }
    drop(turn, pending, "Withdrawn by " + command.actor().id() + ".");
  }

  /** Drops the requests to start a mode that has started anyway. */
  public static void overtaken(PlanTurn turn, Subject mode) {
    dropAll(turn, pending -> pending.subject().equals(mode), "The mode has started.");
  }

  /** Drops those of a facility's requests for a present status that events have overtaken. */
  public static void overtaken(
      PlanTurn turn, String facility, Predicate<Command.Declare> which, String reason) {
    dropAll(
        turn,
        pending ->
            pending.declare != null
                && pending.declare.facility().equals(facility)
                && (pending.declare.start() == null || turn.due(pending.declare.start()))
                && which.test(pending.declare),
        reason);
  }

  /** Drops the requests for higher levels, whose approval would start an ended mode again. */
  public static void stoodDown(PlanTurn turn, Mode ended) {
    dropAll(
        turn,
        pending ->
            pending.startMode != null
                && turn.plan.levelsUpTo(turn.plan.mode(pending.startMode.mode())).contains(ended),
        ended.display() + " was ended.");
  }

  public static void lapse(PlanTurn turn) {
    dropAll(
        turn,
        pending -> turn.due(pending.requested.plus(LAPSE)),
        "Not approved within " + Words.duration(LAPSE) + ".");
  }

  private static void dropAll(PlanTurn turn, Predicate<PendingEntry> which, String reason) {
    turn.ledger.pending.values().stream()
        .filter(which)
        .toList()
        .forEach(pending -> drop(turn, pending, reason));
  }

  public static void drop(PlanTurn turn, PendingEntry pending, String reason) {
    turn.ledger.pending.remove(pending.id);
    DutyBook.cancel(turn, duty -> subject(pending).equals(duty.about), reason);
  }

  public static boolean approves(Actor actor, String role, @Nullable String facility) {
    return actor.roles().contains(role)
        && (facility == null
            || actor.facilities().isEmpty()
            || actor.facilities().contains(facility));
  }

  private static Subject subject(PendingEntry pending) {
    return new Subject(Subject.Kind.PENDING, pending.id);
  }
}
