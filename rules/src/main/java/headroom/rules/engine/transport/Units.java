package headroom.rules.engine.transport;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.DutyBook;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Duty;
import headroom.rules.view.Mission;
import headroom.rules.view.Place;
import headroom.rules.view.Unit.Availability;
import headroom.rules.view.Vehicle;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The unit board, and the approvals of units that are not dedicated. */
public final class Units {
  /** Several times the ambulances that a hurricane draws to one state. */
  private static final int BOARD_LIMIT = 5000;

  private static final List<String> KEEPERS = List.of(Roles.COORDINATOR, Roles.EMS);

  private Units() {}

  public static void register(PlanTurn turn, TransportCommand.RegisterUnit command) {
    Check.role(
        command.actor(), List.of(Roles.COORDINATOR), Missions.RULE, "put a unit on the board");
    Check.id("unit", command.unit());
    Vehicle vehicle = check(command.vehicle());
    Map<String, UnitEntry> units = turn.ledger.units;
    UnitEntry unit = units.get(command.unit());
    if (unit == null) {
      if (units.size() >= BOARD_LIMIT
          && !units.values().removeIf(old -> old.status == Availability.DEMOBILIZED)) {
        throw Refuse.against(
            Missions.RULE, "The board holds " + BOARD_LIMIT + " units. Demobilize some first.");
      }
      unit = new UnitEntry();
      unit.id = command.unit();
      units.put(unit.id, unit);
    } else if (unit.status == Availability.COMMITTED
        && !fixedPart(unit.vehicle()).equals(fixedPart(vehicle))) {
      throw Refuse.against(
          Missions.RULE,
          "Unit "
              + unit.id
              + " is on mission "
              + unit.missions.get(0)
              + ". Only its whereabouts may change until that ends.");
    } else if (unit.status == Availability.DEMOBILIZED) {
      unit.status = Availability.AVAILABLE;
    }
    if (vehicle.minutesAway() != null
        || (unit.vehicle != null && !Objects.equals(vehicle.position(), unit.vehicle.position()))) {
      unit.lastStop = null;
    }
    unit.vehicle = vehicle;
    turn.touch(unit, new RuleReason(Missions.RULE, "Put on the board."));
    UnitMatching.retryWaiting(turn);
  }

  private static List<?> fixedPart(Vehicle vehicle) {
    return Arrays.asList(
        vehicle.kind(), vehicle.owner(), vehicle.dedicated(), vehicle.seats(), vehicle.level());
  }

  private static Vehicle check(Vehicle vehicle) {
    Check.range("seats", vehicle.seats(), 1, Missions.PATIENT_LIMIT);
    Check.range("minutes-away", vehicle.minutesAway(), 0, Missions.MINUTE_LIMIT);
    if (vehicle.position() != null) {
      Check.position("position", vehicle.position());
    } else if (vehicle.minutesAway() == null) {
      throw Refuse.invalid("minutes-away", "Give the unit's minutes-away or its position.");
    }
    return new Vehicle(
        vehicle.kind(),
        Check.text("owner", vehicle.owner()),
        vehicle.dedicated(),
        vehicle.seats(),
        vehicle.level(),
        vehicle.minutesAway(),
        vehicle.position());
  }

  public static void setStatus(PlanTurn turn, TransportCommand.SetUnitStatus command) {
    Check.role(command.actor(), KEEPERS, Missions.RULE, "change a unit's status");
    UnitEntry unit = find(turn, command.unit());
    checkFree("status", command.status());
    String reason = Check.text("reason", command.reason());
    if (unit.status == Availability.COMMITTED) {
      MissionEntry mission = Missions.load(turn, unit).get(0);
      if (command.status() == Availability.AVAILABLE
          || (reason == null && mission.stage != Mission.Stage.ASSIGNED)) {
        throw Refuse.illegal(
            Missions.RULE,
            "Unit "
                + unit.id
                + " is committed to mission "
                + mission.id
                + ". If it has broken down, set it out-of-service with a reason.",
            mission.legalSteps());
      }
      Reroutes.withdraw(
          turn,
          unit,
          command.status(),
          reason == null ? "It is " + command.status().code() : reason);
    } else {
      unit.status = command.status();
      turn.touch(
          unit,
          new RuleReason(
              Missions.RULE,
              "Now "
                  + unit.status.code()
                  + (reason == null ? "." : ": " + Words.sentence(reason))));
    }
    UnitMatching.retryWaiting(turn);
  }

  /**
   * A unit is where its mission ended. At its own facility it is back at its base, from which its
   * minutes-away was reckoned.
   */
  static void stopAt(UnitEntry unit, Place end) {
    Vehicle vehicle = unit.vehicle();
    if (end.position() != null
        && !(vehicle.minutesAway() != null && end.id().equals(vehicle.owner()))) {
      unit.vehicle = vehicle.at(end.position());
      unit.lastStop = end.name();
    }
  }

  static void checkFree(String field, Availability status) {
    if (status == Availability.COMMITTED) {
      throw Refuse.invalid(
          field,
          "A unit is committed only by a mission. Use available, out-of-service or demobilized.");
    }
  }

  public static void allowMissions(PlanTurn turn, TransportCommand.AllowMissions command) {
    String approver = approver(turn, command.actor());
    UnitEntry unit = find(turn, command.unit());
    Check.range("missions", command.missions(), 1, BOARD_LIMIT);
    unit.allowance += command.missions();
    approved(
        turn,
        unit,
        new RuleReason(
            Missions.RULE,
            Words.count(command.missions(), "mission") + " approved by " + approver + "."));
    reconsider(turn, List.of(unit));
  }

  public static void allowProvider(PlanTurn turn, TransportCommand.AllowProvider command) {
    String approver = approver(turn, command.actor());
    String provider = Check.required(Missions.RULE, "provider", command.provider());
    List<String> others = Copies.removed(turn.ledger.approvedProviders, provider::equals);
    turn.ledger.approvedProviders = command.allowed() ? Copies.added(others, provider) : others;
    RuleReason why =
        new RuleReason(
            Missions.RULE,
            "Provider "
                + provider
                + (command.allowed() ? " approved by " : " no longer approved by ")
                + approver
                + ".");
    List<UnitEntry> owned =
        turn.ledger.units.values().stream()
            .filter(unit -> provider.equals(unit.vehicle().owner()))
            .toList();
    if (owned.isEmpty()) {
      turn.warnings.add("No unit on the board belongs to " + provider + ".");
    }
    owned.forEach(unit -> approved(turn, unit, why));
    if (command.allowed()) {
      reconsider(turn, owned);
    }
  }

  /** An approver who turned these units down for a waiting request has now changed their mind. */
  private static void reconsider(PlanTurn turn, List<UnitEntry> units) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      mission.excluded =
          Copies.removed(
              mission.excluded, id -> units.stream().anyMatch(unit -> unit.id.equals(id)));
    }
    UnitMatching.retryWaiting(turn);
  }

  /**
   * Lets the mission that holds this unit go ahead, if it was waiting for the approval and now has
   * it.
   */
  static void approved(PlanTurn turn, UnitEntry unit, RuleReason why) {
    turn.touch(unit, why);
    for (String id : unit.missions) {
      MissionEntry mission = requireNonNull(turn.ledger.missions.get(id));
      if (mission.stage == Mission.Stage.AWAITING_APPROVAL && clear(turn, unit)) {
        DutyBook.close(
            turn, duty -> mission.subject().equals(duty.about), Duty.Stage.COMPLETED, why.reason());
        mission.stage(Mission.Stage.ASSIGNMENT_PENDING, turn.now);
        turn.touch(mission, why);
      }
    }
  }

  /** Whether the unit may run a mission, using one of its allowance if it needs to. */
  static boolean clear(PlanTurn turn, UnitEntry unit) {
    if (unit.vehicle().dedicated() || unit.providerApproved(turn.ledger)) {
      return true;
    }
    if (unit.allowance > 0 && !unit.allowanceInUse) {
      unit.allowance--;
      unit.allowanceInUse = true;
    }
    return unit.allowanceInUse;
  }

  static UnitEntry find(PlanTurn turn, String id) {
    UnitEntry unit = turn.ledger.units.get(id);
    if (unit == null) {
      throw Refuse.unknown("unit", "No unit " + Check.quote(id) + " is on the board.");
    }
    return unit;
  }

  private static String approver(PlanTurn turn, Actor actor) {
    String role = requireNonNull(turn.plan.transport()).approval();
    if (!actor.roles().contains(role)) {
      throw Refuse.notAllowed(
          Missions.RULE, "Only " + role + " may approve a unit that is not dedicated.");
    }
    return role;
  }
}
