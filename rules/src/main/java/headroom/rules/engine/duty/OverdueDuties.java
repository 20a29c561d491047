package headroom.rules.engine.duty;

import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.DutyEntry;
import headroom.rules.engine.status.OwedUpdates;
import headroom.rules.plan.DutyKind;

/** Flags the duties whose time has passed. */
public final class OverdueDuties {
  private OverdueDuties() {}

  /** Flags the duties that have just fallen overdue. No status changes for it. */
  public static void flag(PlanTurn turn) {
    for (DutyEntry duty :
        turn.ledger.duties(duty -> duty.open() && !duty.overdue && turn.due(duty.due))) {
      duty.overdue = true;
      turn.touch(duty, "Overdue since " + turn.time(turn.now) + ".");
      if (duty.code == DutyKind.STATUS_UPDATE) {
        OwedUpdates.missed(turn, duty);
      } else if (duty.code == DutyKind.ROLL_CALL) {
        RollCalls.timeUp(turn, duty);
      }
    }
  }
}
