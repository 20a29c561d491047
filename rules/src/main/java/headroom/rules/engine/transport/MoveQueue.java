package headroom.rules.engine.transport;

import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.plan.Roles;
import headroom.rules.view.Mission;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The order in which moves are served, and the watch on their deadlines. */
public final class MoveQueue {
  /** Long enough for most units to reach a pickup, and short enough not to keep one idle. */
  static final Duration LEAD = Duration.ofHours(1);

  /** More alerts than this at one instant would bury each other, so they are sent as one. */
  private static final int SEPARATE_ALERTS = 3;

  static final Comparator<MissionEntry> ORDER =
      Comparator.comparing((MissionEntry mission) -> !mission.displaced)
          .thenComparing(mission -> mission.move().priority(), Comparator.reverseOrder())
          .thenComparing(MissionEntry::due)
          .thenComparing(mission -> Collections.min(mission.times.values()));

  private MoveQueue() {}

  /** When a scheduled move is to be matched, if that is still to come. */
  static @Nullable Instant opens(PlanTurn turn, MissionEntry mission) {
    Instant pickup = mission.move().pickupAt();
    return pickup == null || turn.due(pickup.minus(LEAD)) ? null : pickup.minus(LEAD);
  }

  /**
   * Matches the scheduled moves whose time has come, and alerts the coordinator to each that is
   * newly late.
   */
  public static void settle(PlanTurn turn) {
    if (turn.ledger.missions.values().stream()
        .anyMatch(
            mission -> mission.stage == Mission.Stage.SCHEDULED && opens(turn, mission) == null)) {
      UnitMatching.retryWaiting(turn);
    }
    List<MissionEntry> newlyLate = new ArrayList<>();
    for (MissionEntry mission : turn.ledger.missions.values()) {
      Instant limit = limit(turn, mission);
      boolean late = limit == null ? mission.late && !mission.pickedUp() : turn.due(limit);
      mission.checkAt = late ? null : limit;
      if (late != mission.late) {
        mission.late = late;
        turn.touch(
            mission,
            new RuleReason(
                Missions.RULE, late ? "The pickup is likely to be late." : mission.reason));
        if (late) {
          newlyLate.add(mission);
        }
      }
    }
    if (newlyLate.size() > SEPARATE_ALERTS) {
      alert(
          turn,
          newlyLate.get(0),
          newlyLate.size() + " moves are unlikely to be picked up in time. See the queue.");
    } else {
      newlyLate.forEach(
          mission ->
              alert(
                  turn,
                  mission,
                  "The move from "
                      + mission.move().place(turn.plan, mission.move().from()).name()
                      + " is unlikely to be picked up by "
                      + turn.time(mission.due())
                      + ". "
                      + obstacle(mission)));
    }
  }

  /** When the mission must have moved on from its stage; absent once it is dispatched. */
  private static @Nullable Instant limit(PlanTurn turn, MissionEntry mission) {
    Instant due = mission.due();
    return switch (mission.stage) {
      case SCHEDULED -> opens(turn, mission);
      case REQUESTED ->
          due.minus(
              Duration.ofMinutes(Math.min(LEAD.toMinutes(), mission.move().withinMinutes() / 2)));
      case WAITING -> mission.outOfReach ? turn.now : due.minus(LEAD);
      // The last minute in which a dispatch is in time has then passed.
      case AWAITING_APPROVAL, ASSIGNMENT_PENDING ->
          due.minus(
              Duration.ofMinutes(
                  Objects.requireNonNullElse(
                          UnitChoice.minutes(
                              turn.plan, Missions.unit(turn, mission).vehicle(), mission.move()),
                          0)
                      - 1L));
      case ASSIGNED, COMPLETED, CANCELLED -> null;
    };
  }

  private static String obstacle(MissionEntry mission) {
    return switch (mission.stage) {
      case AWAITING_APPROVAL -> "Unit " + mission.unit + " still awaits approval.";
      case ASSIGNMENT_PENDING ->
          "Unit " + mission.unit + " has yet to be dispatched, and needs longer than is left.";
      default -> mission.reason;
    };
  }

  private static void alert(PlanTurn turn, MissionEntry about, String text) {
    Notices.alert(turn, new RuleReason("transport.late", text), about.subject(), Roles.COORDINATOR);
  }
}
