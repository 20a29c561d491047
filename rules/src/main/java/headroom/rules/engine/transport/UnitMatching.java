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
import headroom.rules.values.Words;
import headroom.rules.view.Mission;
import headroom.rules.view.Mission.Stage;
import headroom.rules.view.Move;
import headroom.rules.view.Unit;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Which unit a mission has: by the plan's match, by the coordinator's choice, or none yet. */
public final class UnitMatching {
  private UnitMatching() {}

  /** A unit that is too small takes as many as it can, and the rest are matched apart. */
  public static void assignUnit(PlanTurn turn, TransportCommand.AssignUnit command) {
    Check.role(command.actor(), Missions.COORDINATOR, Missions.RULE, "choose a unit");
    MissionEntry mission = Missions.find(turn, command.mission(), "assign-unit");
    String reason = Check.required(Missions.RULE, "reason", command.reason());
    UnitEntry unit = Units.find(turn, command.unit());
    Move move = mission.move();
    boolean free = unit.status == Unit.Availability.AVAILABLE;
    if (!free && !isLoading(turn, unit, mission)) {
      throw Refuse.against(
          Missions.RULE,
          "Unit "
              + unit.id
              + " is "
              + unit.status.code()
              + ". Choose an available unit, or a bus that is about to leave on the same route.");
    }
    if (!UnitChoice.fits(unit.vehicle(), free ? move.withPatients(1) : move, taken(turn, unit))) {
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
    if (mission.stage == Stage.ASSIGNED) {
      Units.checkFree("unit-status", command.formerStatus());
      Reroutes.withdraw(turn, Missions.unit(turn, mission), command.formerStatus(), reason);
    }
    release(turn, mission, "The coordinator chose another unit.");
    split(turn, mission, unit);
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
    mission.chosen = true;
    retryWaiting(turn);
  }

  /** Whether the unit is a bus that has yet to leave on this mission's route, with others. */
  private static boolean isLoading(PlanTurn turn, UnitEntry unit, MissionEntry mission) {
    return unit.vehicle().kind() == UnitKind.BUS
        && !unit.missions.isEmpty()
        && !unit.missions.contains(mission.id)
        && Missions.load(turn, unit).stream()
            .allMatch(
                other -> other.stage != Stage.ASSIGNED && other.move().sameRoute(mission.move()));
  }

  private static int taken(PlanTurn turn, UnitEntry unit) {
    return Missions.load(turn, unit).stream().mapToInt(other -> other.move().patients()).sum();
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
    for (MissionEntry aboard : Missions.load(turn, unit)) {
      aboard.excluded = Copies.added(aboard.excluded, unit.id);
      release(turn, aboard, why.reason());
      Missions.stage(turn, aboard, Stage.WAITING, why.reason());
    }
    retryWaiting(turn);
  }

  /** Serves the queue in its order. A request that cannot be served holds up no other. */
  public static void retryWaiting(PlanTurn turn) {
    for (boolean again = true; again; ) {
      again = false;
      for (MissionEntry mission :
          turn.ledger.missions.values().stream().sorted(MoveQueue.ORDER).toList()) {
        if (mission.stage == Stage.WAITING || mission.stage == Stage.SCHEDULED) {
          match(turn, mission);
        } else if (mission.stage == Stage.AWAITING_APPROVAL && takeDedicated(turn, mission)) {
          again = true; // Its former unit is free for those before it.
          break;
        }
      }
    }
  }

  /**
   * Spares a move its wait for approval, unless the coordinator chose the unit or others share it.
   */
  private static boolean takeDedicated(PlanTurn turn, MissionEntry mission) {
    if (mission.chosen || !mission.sharedWith.isEmpty()) {
      return false;
    }
    Optional<UnitChoice.Match> best =
        UnitChoice.best(turn.plan, turn.ledger, turn.ledger.units.values(), mission)
            .filter(match -> match.unit().vehicle().dedicated());
    best.ifPresent(
        match -> {
          release(turn, mission, "A dedicated unit came free.");
          commit(turn, mission, match.unit(), match.reason());
        });
    return best.isPresent();
  }

  static void match(PlanTurn turn, MissionEntry mission) {
    Move move = mission.move();
    Instant opens = MoveQueue.opens(turn, mission);
    mission.outOfReach = false;
    if (opens != null) {
      await(turn, mission, Stage.SCHEDULED, "It is matched to a unit an hour before its pickup.");
      return;
    }
    if (turn.ledger.closed(turn.plan, move.to())) {
      await(turn, mission, Stage.WAITING, turn.name(move.to()) + " is closed.");
      return;
    }
    UnitEntry planned = turn.ledger.units.get(mission.plannedUnit);
    Optional<UnitEntry> bus =
        planned != null && planned.status == Unit.Availability.AVAILABLE
            ? Optional.empty()
            : convoyBus(turn, mission);
    if (bus.isPresent()) {
      commit(
          turn,
          mission,
          bus.get(),
          "Unit " + bus.get().id + " is taking others of this group the same way.");
      return;
    }
    Optional<UnitChoice.Match> best =
        UnitChoice.best(
                turn.plan, turn.ledger, planned == null ? List.of() : List.of(planned), mission)
            .or(() -> UnitChoice.best(turn.plan, turn.ledger, turn.ledger.units.values(), mission))
            .or(() -> UnitChoice.forPart(turn.plan, turn.ledger, mission));
    if (best.isPresent()) {
      Optional<MissionEntry> rest = split(turn, mission, best.get().unit());
      commit(turn, mission, best.get().unit(), best.get().reason());
      rest.ifPresent(others -> match(turn, others));
      return;
    }
    Optional<UnitChoice.Match> far = UnitChoice.nearest(turn.plan, turn.ledger, mission);
    mission.outOfReach = far.isPresent();
    await(
        turn,
        mission,
        Stage.WAITING,
        "No free unit with "
            + Words.count(move.patients(), "seat")
            + " at level "
            + move.level().code()
            + " can arrive within "
            + Words.count(move.withinMinutes(), "minute")
            + "."
            + far.map(
                    match ->
                        " The nearest, "
                            + match.unit().id
                            + ", is "
                            + Words.count(match.minutes(), "minute")
                            + " away.")
                .orElse(""));
  }

  private static void await(PlanTurn turn, MissionEntry mission, Stage stage, String reason) {
    if (mission.stage != stage || !mission.reason.equals(reason)) {
      Missions.stage(turn, mission, stage, reason);
    }
  }

  private static Optional<UnitEntry> convoyBus(PlanTurn turn, MissionEntry mission) {
    String convoy = mission.convoy;
    return convoy == null
        ? Optional.empty()
        : turn.ledger.units.values().stream()
            .filter(
                unit ->
                    isLoading(turn, unit, mission)
                        && !mission.excluded.contains(unit.id)
                        && Missions.load(turn, unit).stream()
                            .anyMatch(other -> convoy.equals(other.convoy))
                        && UnitChoice.fits(unit.vehicle(), mission.move(), taken(turn, unit)))
            .findFirst();
  }

  /** Leaves a mission as many patients as the unit holds, and queues a new one for any others. */
  private static Optional<MissionEntry> split(PlanTurn turn, MissionEntry mission, UnitEntry unit) {
    int seats = unit.vehicle().seats();
    if (mission.move().patients() <= seats) {
      return Optional.empty();
    }
    Mission.Origin was = mission.origin();
    Mission.Origin origin =
        new Mission.Origin(was.id(), was.patients(), was.missions() + 1, was.bedRequest());
    for (MissionEntry part : turn.ledger.missions.values()) {
      if (part.origin().id().equals(origin.id())) {
        part.origin = origin;
        turn.touch(part, new RuleReason(Missions.RULE, "The group was split."));
      }
    }
    MissionEntry rest = (MissionEntry) mission.copy();
    rest.id = origin.mission(origin.missions());
    if (turn.ledger.missions.putIfAbsent(rest.id, rest) != null) {
      throw Refuse.invalid(
          "mission",
          "The group cannot be split, because a mission is already named " + rest.id + ".");
    }
    rest.move = mission.move().withPatients(mission.move().patients() - seats);
    mission.move = mission.move().withPatients(seats);
    Missions.stage(
        turn, rest, Stage.WAITING, "The rest of a group that is too large for one vehicle.");
    return Optional.of(rest);
  }

  private static void commit(PlanTurn turn, MissionEntry mission, UnitEntry unit, String reason) {
    boolean cleared =
        unit.missions.isEmpty()
            ? Units.clear(turn, unit)
            : Missions.load(turn, unit).get(0).stage != Stage.AWAITING_APPROVAL;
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
              + mission.move().place(turn.plan, mission.move().from()).name()
              + " to "
              + mission.move().place(turn.plan, mission.move().to()).name()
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
    mission.chosen = false;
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
