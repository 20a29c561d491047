package headroom.rules.engine.transport;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Approvals;
import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.UnitKind;
import headroom.rules.plan.Words;
import headroom.rules.view.Mission.Stage;
import headroom.rules.view.Move;
import headroom.rules.view.Unit;
import java.util.List;
import java.util.Optional;

/** Which unit a mission has: by the plan's match, by the coordinator's choice, or none yet. */
public final class UnitMatching {
  private UnitMatching() {}

  public static void assignUnit(PlanTurn turn, TransportCommand.AssignUnit command) {
    Check.role(command.actor(), Missions.COORDINATOR, Missions.RULE, "choose a unit");
    MissionEntry mission = Missions.find(turn, command.mission(), "assign-unit");
    String reason = Check.required(Missions.RULE, "reason", command.reason());
    UnitEntry unit = Units.find(turn, command.unit());
    Move move = mission.move();
    List<MissionEntry> aboard = Missions.load(turn, unit);
    boolean boardable =
        unit.vehicle().kind() == UnitKind.BUS
            && !aboard.isEmpty()
            && !unit.missions.contains(mission.id)
            && aboard.stream()
                .allMatch(
                    other ->
                        other.stage == Stage.ASSIGNMENT_PENDING
                            && other.move().from().equals(move.from())
                            && other.move().to().equals(move.to()));
    if (unit.status != Unit.Availability.AVAILABLE && !boardable) {
      throw Refuse.against(
          Missions.RULE,
          "Unit "
              + unit.id
              + " is "
              + unit.status.code()
              + ". Choose an available unit, or a bus that is about to leave on the same route.");
    }
    if (!UnitChoice.fits(
        unit.vehicle(), move, aboard.stream().mapToInt(other -> other.move().patients()).sum())) {
      throw Refuse.against(
          Missions.RULE,
          "Unit "
              + unit.id
              + " lacks "
              + Words.count(move.patients(), "free seat")
              + " at level "
              + move.level().code()
              + ".");
    }
    release(turn, mission, "The coordinator chose another unit.");
    commit(
        turn,
        mission,
        unit,
        "Unit "
            + unit.id
            + " was chosen by "
            + command.actor().id()
            + ": "
            + Words.sentence(reason));
    retryWaiting(turn);
  }

  /**
   * An approval is an allowance of one. A refusal frees the unit, and the request is matched
   * without it.
   */
  public static void decide(PlanTurn turn, MissionEntry mission, boolean approved, RuleReason why) {
    UnitEntry unit = Missions.unit(turn, mission);
    if (approved) {
      unit.allowance++;
      Units.approved(turn, unit, why);
      return;
    }
    mission.excluded = Copies.added(mission.excluded, unit.id);
    release(turn, mission, why.reason());
    match(turn, mission);
    retryWaiting(turn);
  }

  /** Matches the waiting requests, oldest first. One that cannot be served holds up no other. */
  public static void retryWaiting(PlanTurn turn) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      if (mission.stage == Stage.WAITING) {
        match(turn, mission);
      }
    }
  }

  static void match(PlanTurn turn, MissionEntry mission) {
    Move move = mission.move();
    boolean closed = turn.ledger.site(move.to()).closed(turn.plan);
    Optional<UnitChoice.Match> best =
        closed ? Optional.empty() : UnitChoice.best(turn.plan, turn.ledger.units.values(), mission);
    if (best.isPresent()) {
      commit(turn, mission, best.get().unit(), best.get().reason());
      return;
    }
    String reason =
        closed
            ? turn.name(move.to()) + " is closed."
            : "No free unit with "
                + Words.count(move.patients(), "seat")
                + " at level "
                + move.level().code()
                + " can arrive within "
                + Words.count(move.withinMinutes(), "minute")
                + ".";
    if (mission.stage != Stage.WAITING || !mission.reason.equals(reason)) {
      Missions.stage(turn, mission, Stage.WAITING, reason);
    }
  }

  private static void commit(PlanTurn turn, MissionEntry mission, UnitEntry unit, String reason) {
    boolean cleared = !unit.missions.isEmpty() || Units.clear(turn, unit);
    mission.unit = unit.id;
    setLoad(
        turn,
        unit,
        Copies.added(unit.missions, mission.id),
        "Committed to mission " + mission.id + ".");
    Missions.stage(
        turn, mission, cleared ? Stage.ASSIGNMENT_PENDING : Stage.AWAITING_APPROVAL, reason);
    if (!cleared) {
      Approvals.ask(
          turn,
          requireNonNull(turn.plan.transport()).approval(),
          mission.subject(),
          Missions.RULE,
          "Approve unit "
              + unit.id
              + ", which is not dedicated, for a move from "
              + turn.name(mission.move().from())
              + " to "
              + turn.name(mission.move().to())
              + ".");
    }
  }

  /** Takes a mission off its unit. An emptied unit is free again, with its allowance back. */
  static void release(PlanTurn turn, MissionEntry mission, String reason) {
    DutyBook.cancel(turn, duty -> mission.subject().equals(duty.about), reason);
    if (mission.unit == null) {
      return;
    }
    UnitEntry unit = Missions.unit(turn, mission);
    mission.unit = null;
    mission.sharedWith = List.of();
    setLoad(
        turn,
        unit,
        Copies.removed(unit.missions, mission.id::equals),
        "Released from mission " + mission.id + ".");
    if (unit.missions.isEmpty() && unit.allowanceInUse) {
      unit.allowance++;
      unit.allowanceInUse = false;
    }
  }

  private static void setLoad(PlanTurn turn, UnitEntry unit, List<String> missions, String reason) {
    unit.missions = missions;
    unit.status = missions.isEmpty() ? Unit.Availability.AVAILABLE : Unit.Availability.COMMITTED;
    turn.touch(unit, new RuleReason(Missions.RULE, reason));
    for (MissionEntry aboard : Missions.load(turn, unit)) {
      aboard.sharedWith = Copies.removed(missions, aboard.id::equals);
      turn.touch(
          aboard, new RuleReason(Missions.RULE, "The load of unit " + unit.id + " changed."));
    }
  }
}
