package headroom.rules.engine;

import headroom.rules.plan.TaskCode;
import headroom.rules.view.Duty;
import java.time.Instant;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Opens and closes duties of every kind. */
final class Tasks {
  private Tasks() {}

  /** Opens a duty. The caller sets its owner. */
  static DutyEntry open(
      Turn turn, TaskCode code, String rule, String description, @Nullable Instant due) {
    DutyEntry duty = new DutyEntry();
    duty.id = turn.ledger.nextId("duty");
    duty.code = code;
    duty.rule = rule;
    duty.description = description;
    duty.opened = turn.now;
    duty.due = due;
    turn.ledger.duties.put(duty.id, duty);
    turn.touch(duty, description);
    return duty;
  }

  static void cancel(Turn turn, Predicate<DutyEntry> which, String reason) {
    close(turn, which, Duty.Stage.CANCELLED, reason);
  }

  static void close(Turn turn, Predicate<DutyEntry> which, Duty.Stage stage, String reason) {
    turn.ledger.duties(which).forEach(duty -> close(turn, duty, stage, reason));
  }

  /** Closes a duty if it is open, and forgets it. */
  static void close(Turn turn, DutyEntry duty, Duty.Stage stage, String reason) {
    if (duty.open()) {
      mark(turn, duty, stage, reason);
    }
    turn.ledger.duties.remove(duty.id);
  }

  static void mark(Turn turn, DutyEntry duty, Duty.Stage stage, String reason) {
    duty.stage = stage;
    duty.closed = turn.now;
    duty.closedBy =
        stage == Duty.Stage.COMPLETED || stage == Duty.Stage.REJECTED ? turn.actor : null;
    turn.touch(duty, reason);
  }

  /** Flags the duties that have just fallen overdue. No status changes for it. */
  static void flagOverdue(Turn turn) {
    for (DutyEntry duty :
        turn.ledger.duties(duty -> duty.open() && !duty.overdue && turn.due(duty.due))) {
      duty.overdue = true;
      turn.touch(duty, "Overdue since " + turn.time(turn.now) + ".");
      if (duty.code == TaskCode.STATUS_UPDATE) {
        Updates.missed(turn, duty);
      } else if (duty.code == TaskCode.ROLL_CALL) {
        RollCalls.timeUp(turn, duty);
      }
    }
  }
}
