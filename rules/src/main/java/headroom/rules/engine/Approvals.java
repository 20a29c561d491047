package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Mode;
import headroom.rules.plan.Roles;
import headroom.rules.plan.TaskCode;
import headroom.rules.plan.Words;
import headroom.rules.view.Duty;
import headroom.rules.view.Subject;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Holds commands until they are approved, and passes each decision to whatever awaited it. */
final class Approvals {
  /** Spans a day's shifts; after that the request no longer reflects the situation. */
  static final Duration LAPSE = Duration.ofHours(24);

  private Approvals() {}

  /**
   * Whether a command has its approvals. If not, it is left pending when it asks so, or else
   * refused.
   */
  static boolean given(
      Turn turn,
      Command.Approvable command,
      List<String> roles,
      @Nullable String facility,
      String rule,
      String action) {
    List<String> missing =
        With.removed(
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
          && earlier.command().getClass().equals(command.getClass())) {
        drop(turn, earlier, "A newer request replaced it.");
      }
    }
    pending.id = turn.ledger.nextId("pending");
    pending.description = "Request to " + action;
    pending.requested = turn.now;
    pending.approved = With.removed(roles, missing::contains);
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

  /** Opens an approval unless the role already has one for the subject. */
  static void ask(Turn turn, String role, Subject about, String rule, String description) {
    if (turn.ledger.duties(duty -> about.equals(duty.about) && role.equals(duty.role)).isEmpty()) {
      DutyEntry duty = Tasks.open(turn, TaskCode.APPROVAL, rule, description, null);
      duty.role = role;
      duty.about = about;
    }
  }

  static void decide(
      Turn turn, Actor actor, Subject subject, @Nullable String given, boolean approved) {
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
    List<DutyEntry> own = With.removed(open, duty -> !mayDecide(turn, actor, duty));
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
      Turn turn, Actor actor, DutyEntry duty, @Nullable String note, boolean approved) {
    String role = requireNonNull(duty.role);
    Subject about = requireNonNull(duty.about);
    Why why =
        new Why(
            duty.rule,
            (approved ? "Approved by " : "Turned down by ")
                + role
                + (note == null ? "." : ": " + Notices.sentence(note)));
    duty.answers = note == null ? Map.of() : Map.of(Questions.NOTE, note);
    Tasks.close(turn, duty, approved ? Duty.Stage.COMPLETED : Duty.Stage.REJECTED, why.reason());
    switch (about.kind()) {
      case MODE ->
          Commands.run(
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
          Matching.decide(
              turn, requireNonNull(turn.ledger.missions.get(about.id())), approved, why);
      case FACILITY -> {
        if (approved) {
          Waivers.grant(turn, turn.ledger.site(about.id()), role, duty.rule);
        }
      }
      case DUTY, QUALITY_REPORT ->
          throw new IllegalStateException("No approval concerns a " + about.kind());
    }
  }

  private static void decidePending(
      Turn turn, PendingEntry pending, String role, boolean approved, Why why) {
    pending.approved = With.added(pending.approved, role);
    pending.missing = With.removed(pending.missing, role::equals);
    if (!approved || pending.missing.isEmpty()) {
      drop(turn, pending, why.reason());
    }
    if (approved && pending.missing.isEmpty()) {
      turn.granted = pending.approved;
      Commands.run(turn, pending.command());
      turn.granted = List.of();
    }
  }

  static void withdraw(Turn turn, Command.Withdraw command) {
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
  static void overtaken(Turn turn, Subject mode) {
    dropAll(turn, pending -> pending.subject().equals(mode), "The mode has started.");
  }

  /** Drops a facility's request for a status once it has changed to another. */
  static void overtaken(Turn turn, String facility, @Nullable String service) {
    dropAll(
        turn,
        pending ->
            pending.declare != null
                && pending.declare.facility().equals(facility)
                && (pending.declare.start() == null || turn.due(pending.declare.start()))
                && Objects.equals(service, pending.declare.service()),
        "The facility has declared another status.");
  }

  /** Drops the requests for higher levels, whose approval would start an ended mode again. */
  static void stoodDown(Turn turn, Mode ended) {
    dropAll(
        turn,
        pending ->
            pending.startMode != null
                && turn.plan.levelsUpTo(turn.plan.mode(pending.startMode.mode())).contains(ended),
        ended.display() + " was ended.");
  }

  static void lapse(Turn turn) {
    dropAll(
        turn,
        pending -> turn.due(pending.requested.plus(LAPSE)),
        "Not approved within " + Words.duration(LAPSE) + ".");
  }

  private static void dropAll(Turn turn, Predicate<PendingEntry> which, String reason) {
    turn.ledger.pending.values().stream()
        .filter(which)
        .toList()
        .forEach(pending -> drop(turn, pending, reason));
  }

  private static void drop(Turn turn, PendingEntry pending, String reason) {
    turn.ledger.pending.remove(pending.id);
    Tasks.cancel(turn, duty -> subject(pending).equals(duty.about), reason);
  }

  private static boolean concerns(Turn turn, DutyEntry duty, Subject subject) {
    if (duty.code != TaskCode.APPROVAL && duty.code != TaskCode.CONFIRM_MODE) {
      return false;
    }
    return subject.equals(new Subject(Subject.Kind.DUTY, duty.id))
        || subject.equals(duty.about)
        || subject.equals(target(turn, duty));
  }

  /** What an approval would change: for a pending command, that command's facility or mode. */
  private static Subject target(Turn turn, DutyEntry duty) {
    Subject about = requireNonNull(duty.about);
    return about.kind() == Subject.Kind.PENDING
        ? requireNonNull(turn.ledger.pending.get(about.id())).subject()
        : about;
  }

  private static boolean mayDecide(Turn turn, Actor actor, DutyEntry duty) {
    Subject target = target(turn, duty);
    if (duty.code == TaskCode.CONFIRM_MODE) {
      return Check.holds(actor, turn.plan.mode(target.id()).by());
    }
    return approves(
        actor,
        requireNonNull(duty.role),
        target.kind() == Subject.Kind.FACILITY ? target.id() : null);
  }

  static boolean approves(Actor actor, String role, @Nullable String facility) {
    return actor.roles().contains(role)
        && (facility == null
            || actor.facilities().isEmpty()
            || actor.facilities().contains(facility));
  }

  private static Subject subject(PendingEntry pending) {
    return new Subject(Subject.Kind.PENDING, pending.id);
  }
}
