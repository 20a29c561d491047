package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Roles;
import headroom.rules.plan.UnitKind;
import headroom.rules.plan.Words;
import headroom.rules.view.Mission.Stage;
import headroom.rules.view.Move;
import headroom.rules.view.Unit;
import java.util.List;
import java.util.Optional;

/** The life of a transport request and its mission. */
final class Missions {
  static final String RULE = "transport";

  /** More than any bus holds. */
  static final int PATIENT_LIMIT = 200;

  /** A week; resources from other states take up to three days. */
  static final int MINUTE_LIMIT = 7 * 24 * 60;

  /** Several whole hospitals evacuated one patient at a time. */
  private static final int OPEN_LIMIT = 5000;

  private static final List<String> COORDINATOR = List.of(Roles.COORDINATOR);
  private static final List<String> CREW = List.of(Roles.COORDINATOR, Roles.EMS);
  private static final List<String> SENDERS =
      List.of(Roles.COORDINATOR, Roles.DISPATCHER, Roles.HOSPITAL);

  private Missions() {}

  static void request(Turn turn, TransportCommand.RequestMove command) {
    Move move = check(turn, command.move());
    Check.role(command.actor(), SENDERS, RULE, "ask for a move", move.from(), move.to());
    if (command.verified() || move.federal()) {
      Check.role(
          command.actor(),
          COORDINATOR,
          RULE,
          command.verified() ? "verify a request" : "charge a move to a federal declaration");
    }
    Check.id("mission", command.mission());
    if (turn.ledger.missions.containsKey(command.mission())) {
      return;
    }
    if (turn.ledger.site(move.to()).closed(turn.plan)) {
      throw Refuse.against(RULE, turn.name(move.to()) + " is closed. Choose another destination.");
    }
    if (turn.ledger.missions.size() >= OPEN_LIMIT) {
      throw Refuse.against(RULE, OPEN_LIMIT + " requests are open. Complete or cancel some first.");
    }
    MissionEntry mission = new MissionEntry();
    mission.id = command.mission();
    mission.requestedBy = command.actor().id();
    mission.move = move;
    mission.federal = move.federal() || federal(turn);
    turn.ledger.finishedMissions.remove(mission.id);
    turn.ledger.missions.put(mission.id, mission);
    stage(turn, mission, Stage.REQUESTED, "It awaits the coordinator's verification.");
    if (command.verified()) {
      match(turn, mission);
    }
  }

  private static Move check(Turn turn, Move move) {
    Check.withStatus(turn.plan, "from", move.from());
    Check.withStatus(turn.plan, "to", move.to());
    if (move.from().equals(move.to())) {
      throw Refuse.invalid("to", "A move must end somewhere other than it starts.");
    }
    Check.range("patients", move.patients(), 1, PATIENT_LIMIT);
    Check.range("within-minutes", move.withinMinutes(), 0, MINUTE_LIMIT);
    return new Move(
        move.from(),
        move.to(),
        move.patients(),
        move.level(),
        move.withinMinutes(),
        move.returnTrip(),
        move.federal(),
        Check.text("note", move.note()));
  }

  static void verify(Turn turn, TransportCommand.Verify command) {
    Check.role(command.actor(), COORDINATOR, RULE, "verify a request");
    match(turn, find(turn, command.mission(), "verify"));
  }

  static void assignUnit(Turn turn, TransportCommand.AssignUnit command) {
    Check.role(command.actor(), COORDINATOR, RULE, "choose a unit");
    MissionEntry mission = find(turn, command.mission(), "assign-unit");
    String reason = Check.required(RULE, "reason", command.reason());
    UnitEntry unit = Units.find(turn, command.unit());
    Move move = mission.move();
    List<MissionEntry> aboard = load(turn, unit);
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
          RULE,
          "Unit "
              + unit.id
              + " is "
              + unit.status.code()
              + ". Choose an available unit, or a bus that is about to leave on the same route.");
    }
    if (!UnitChoice.fits(
        unit.vehicle(), move, aboard.stream().mapToInt(other -> other.move().patients()).sum())) {
      throw Refuse.against(
          RULE,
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
            + Notices.sentence(reason));
    retryWaiting(turn);
  }

  static void dispatch(Turn turn, TransportCommand.Dispatch command) {
    Check.role(
        command.actor(), List.of(Roles.COORDINATOR, Roles.DISPATCHER), RULE, "dispatch a mission");
    MissionEntry mission = find(turn, command.mission(), "dispatch");
    if (turn.ledger.site(mission.move().to()).closed(turn.plan)) {
      throw Refuse.against(
          RULE,
          turn.name(mission.move().to())
              + " is closed. Wait, or cancel and ask for another destination.");
    }
    for (MissionEntry aboard : load(turn, unit(turn, mission))) {
      aboard.stage(Stage.ASSIGNED, turn.now);
      turn.touch(aboard, new Why(RULE, "Dispatched."));
    }
  }

  static void progress(Turn turn, TransportCommand.ReportProgress command) {
    Check.role(command.actor(), CREW, RULE, "report a mission's progress");
    MissionEntry mission = find(turn, command.mission(), "progress");
    if (mission.progress != null && command.progress().compareTo(mission.progress) < 0) {
      throw Refuse.illegal(
          RULE,
          "Mission "
              + mission.id
              + " is already "
              + mission.progress.code()
              + " and cannot go back.",
          mission.legalSteps());
    }
    for (MissionEntry aboard : load(turn, unit(turn, mission))) {
      aboard.progress = command.progress();
      turn.touch(aboard, new Why(RULE, "The crew reports " + command.progress().code() + "."));
    }
  }

  static void complete(Turn turn, TransportCommand.Complete command) {
    Check.role(command.actor(), CREW, RULE, "complete a mission");
    UnitEntry unit = unit(turn, find(turn, command.mission(), "complete"));
    Units.checkFree("unit-status", command.unitStatus());
    for (MissionEntry aboard : load(turn, unit)) {
      if (!aboard.move().returnTrip()) {
        turn.ledger.site(aboard.move().to()).brought += aboard.move().patients();
      }
      finish(turn, aboard, Stage.COMPLETED, "Completed.");
    }
    unit.missions = List.of();
    unit.allowanceInUse = false;
    unit.status = command.unitStatus();
    turn.touch(unit, new Why(RULE, "Mission " + command.mission() + " was completed."));
    retryWaiting(turn);
  }

  static void cancel(Turn turn, TransportCommand.CancelMove command) {
    MissionEntry mission = find(turn, command.mission(), "cancel");
    Check.role(
        command.actor(),
        SENDERS,
        RULE,
        "cancel this move",
        mission.move().from(),
        mission.move().to());
    String given = Check.text("reason", command.reason());
    String reason = given == null ? "Cancelled." : "Cancelled: " + Notices.sentence(given);
    release(turn, mission, reason);
    finish(turn, mission, Stage.CANCELLED, reason);
    retryWaiting(turn);
  }

  /**
   * An approval is an allowance of one. A refusal frees the unit, and the request is matched
   * without it.
   */
  static void decide(Turn turn, MissionEntry mission, boolean approved, Why why) {
    UnitEntry unit = unit(turn, mission);
    if (approved) {
      unit.allowance++;
      Units.approved(turn, unit, why);
      return;
    }
    mission.excluded = With.added(mission.excluded, unit.id);
    release(turn, mission, why.reason());
    match(turn, mission);
    retryWaiting(turn);
  }

  /** Matches the waiting requests, oldest first. One that cannot be served holds up no other. */
  static void retryWaiting(Turn turn) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      if (mission.stage == Stage.WAITING) {
        match(turn, mission);
      }
    }
  }

  static void destinationClosed(Turn turn, String facility) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      if (mission.move().to().equals(facility)) {
        Notices.alert(
            turn,
            new Why(RULE, "This mission's destination, " + turn.name(facility) + ", has closed."),
            mission.subject(),
            Roles.COORDINATOR,
            Roles.EMS);
      }
    }
  }

  /** A federal declaration covers the missions that are open when it is made. */
  static void updatePayers(Turn turn) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      if (!mission.federal && federal(turn)) {
        mission.federal = true;
        turn.touch(mission, new Why(RULE, "A federal declaration now applies."));
      }
    }
  }

  private static boolean federal(Turn turn) {
    return turn.ledger.active(requireNonNull(turn.plan.transport()).federalDuring());
  }

  private static void match(Turn turn, MissionEntry mission) {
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
      stage(turn, mission, Stage.WAITING, reason);
    }
  }

  private static void commit(Turn turn, MissionEntry mission, UnitEntry unit, String reason) {
    boolean cleared = !unit.missions.isEmpty() || Units.clear(turn, unit);
    mission.unit = unit.id;
    setLoad(
        turn,
        unit,
        With.added(unit.missions, mission.id),
        "Committed to mission " + mission.id + ".");
    stage(turn, mission, cleared ? Stage.ASSIGNMENT_PENDING : Stage.AWAITING_APPROVAL, reason);
    if (!cleared) {
      Approvals.ask(
          turn,
          requireNonNull(turn.plan.transport()).approval(),
          mission.subject(),
          RULE,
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
  private static void release(Turn turn, MissionEntry mission, String reason) {
    Tasks.cancel(turn, duty -> mission.subject().equals(duty.about), reason);
    if (mission.unit == null) {
      return;
    }
    UnitEntry unit = unit(turn, mission);
    mission.unit = null;
    mission.sharedWith = List.of();
    setLoad(
        turn,
        unit,
        With.removed(unit.missions, mission.id::equals),
        "Released from mission " + mission.id + ".");
    if (unit.missions.isEmpty() && unit.allowanceInUse) {
      unit.allowance++;
      unit.allowanceInUse = false;
    }
  }

  private static void setLoad(Turn turn, UnitEntry unit, List<String> missions, String reason) {
    unit.missions = missions;
    unit.status = missions.isEmpty() ? Unit.Availability.AVAILABLE : Unit.Availability.COMMITTED;
    turn.touch(unit, new Why(RULE, reason));
    for (MissionEntry aboard : load(turn, unit)) {
      aboard.sharedWith = With.removed(missions, aboard.id::equals);
      turn.touch(aboard, new Why(RULE, "The load of unit " + unit.id + " changed."));
    }
  }

  private static void stage(Turn turn, MissionEntry mission, Stage stage, String reason) {
    if (mission.stage != stage || mission.times.isEmpty()) {
      mission.stage(stage, turn.now);
    }
    mission.reason = reason;
    turn.touch(mission, new Why(RULE, reason));
  }

  private static void finish(Turn turn, MissionEntry mission, Stage stage, String reason) {
    mission.stage(stage, turn.now);
    turn.ledger.missions.remove(mission.id);
    Ledger.remember(turn.ledger.finishedMissions, mission.id, stage);
    turn.touch(mission, new Why(RULE, reason));
  }

  private static UnitEntry unit(Turn turn, MissionEntry mission) {
    return Units.find(turn, requireNonNull(mission.unit));
  }

  private static List<MissionEntry> load(Turn turn, UnitEntry unit) {
    return unit.missions.stream().map(id -> requireNonNull(turn.ledger.missions.get(id))).toList();
  }

  private static MissionEntry find(Turn turn, String id, String step) {
    MissionEntry mission = turn.ledger.missions.get(id);
    Stage stage = mission == null ? turn.ledger.finishedMissions.get(id) : mission.stage;
    if (stage == null) {
      throw Refuse.unknown("mission", "No mission " + Check.quote(id) + " is open.");
    }
    if (mission == null || !mission.legalSteps().contains(step)) {
      throw Refuse.illegal(
          RULE,
          "Mission " + id + " is " + stage.code() + ", so " + step + " is not possible.",
          mission == null ? List.of() : mission.legalSteps());
    }
    return mission;
  }
}
