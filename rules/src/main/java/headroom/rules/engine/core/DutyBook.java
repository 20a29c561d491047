package headroom.rules.engine.core;

import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.plan.DutyKind;
import headroom.rules.view.Duty;
import java.time.Instant;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Opens and closes duties of every kind. */
public final class DutyBook {
  private DutyBook() {}

  /** Opens a duty. The caller sets its owner. */
  public static DutyEntry open(
      PlanTurn turn, DutyKind code, String rule, String description, @Nullable Instant due) {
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

  public static void cancel(PlanTurn turn, Predicate<DutyEntry> which, String reason) {
    close(turn, which, Duty.Stage.CANCELLED, reason);
  }

  public static void close(
      PlanTurn turn, Predicate<DutyEntry> which, Duty.Stage stage, String reason) {
    turn.ledger.duties(which).forEach(duty -> close(turn, duty, stage, reason));
  }

  /** Closes a duty if it is open, and forgets it. */
  public static void close(PlanTurn turn, DutyEntry duty, Duty.Stage stage, String reason) {
    if (duty.open()) {
      mark(turn, duty, stage, reason);
    }
    turn.ledger.duties.remove(duty.id);
  }

  public static void mark(PlanTurn turn, DutyEntry duty, Duty.Stage stage, String reason) {
    duty.stage = stage;
    duty.closed = turn.now;
    duty.closedBy =
        stage == Duty.Stage.COMPLETED || stage == Duty.Stage.REJECTED ? turn.actor : null;
    turn.touch(duty, reason);
  }
}
