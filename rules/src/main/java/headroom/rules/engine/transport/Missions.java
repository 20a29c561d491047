package headroom.rules.engine.transport;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Mission;
import headroom.rules.view.Mission.Stage;
import headroom.rules.view.Move;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The life of a transport request and its mission. */
public final class Missions {
  public static final String RULE = "transport";

  /** More than any bus holds. */
  static final int PATIENT_LIMIT = 200;

  /** A week; resources from other states take up to three days. */
  static final int MINUTE_LIMIT = 7 * 24 * 60;

  /** Several whole hospitals evacuated one patient at a time. */
  private static final int OPEN_LIMIT = 5000;

  static final List<String> COORDINATOR = List.of(Roles.COORDINATOR);
  private static final List<String> CREW = List.of(Roles.COORDINATOR, Roles.EMS);
  private static final List<String> SENDERS =
      List.of(Roles.COORDINATOR, Roles.DISPATCHER, Roles.HOSPITAL);

  private Missions() {}

  public static void request(PlanTurn turn, TransportCommand.RequestMove command) {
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
    checkOpen(turn, move.to(), "Choose another destination.");
    if (turn.ledger.missions.size() >= OPEN_LIMIT) {
      throw Refuse.against(RULE, OPEN_LIMIT + " requests are open. Complete or cancel some first.");
    }
    MissionEntry mission = new MissionEntry();
    mission.id = command.mission();
    mission.requestedBy = command.actor().id();
    mission.move = move;
    open(turn, mission, command.verified());
  }

  /** Opens a mission that has its id, its sender and its move. */
  public static void open(PlanTurn turn, MissionEntry mission, boolean verified) {
    mission.federal = mission.move().federal() || federal(turn);
    turn.ledger.finishedMissions.remove(mission.id);
    turn.ledger.missions.put(mission.id, mission);
    stage(turn, mission, Stage.REQUESTED, "It awaits the coordinator's verification.");
    if (verified) {
      UnitMatching.match(turn, mission);
    }
  }

  static void checkOpen(PlanTurn turn, String destination, String advice) {
    if (turn.ledger.closed(turn.plan, destination)) {
      throw Refuse.against(RULE, turn.name(destination) + " is closed. " + advice);
    }
  }

  private static Move check(PlanTurn turn, Move move) {
    if (!move.isOutside(move.from())) {
      Check.withStatus(turn.plan, "from", move.from());
    }
    if (!move.isOutside(move.to())) {
      Check.withStatus(turn.plan, "to", move.to());
    }
    if (move.tag() != null && move.patients() > 1) {
      throw Refuse.invalid("tag", "A tag is one patient's. Ask for each tagged patient apart.");
    }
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
        Check.text("note", move.note()),
        move.priority(),
        move.pickupAt() == null ? null : Check.after("pickup-at", move.pickupAt(), turn.now, "now"),
        Check.tag(move.tag()),
        move.outside());
  }

  public static void verify(PlanTurn turn, TransportCommand.Verify command) {
    Check.role(command.actor(), COORDINATOR, RULE, "verify a request");
    UnitMatching.match(turn, find(turn, command.mission(), "verify"));
  }

  public static void dispatch(PlanTurn turn, TransportCommand.Dispatch command) {
    Check.role(
        command.actor(), List.of(Roles.COORDINATOR, Roles.DISPATCHER), RULE, "dispatch a mission");
    MissionEntry mission = find(turn, command.mission(), "dispatch");
    checkOpen(turn, mission.move().to(), "Wait, or redirect the mission.");
    for (MissionEntry aboard : load(turn, unit(turn, mission))) {
      aboard.stage(Stage.ASSIGNED, turn.now);
      turn.touch(aboard, new RuleReason(RULE, "Dispatched."));
    }
  }

  public static void progress(PlanTurn turn, TransportCommand.ReportProgress command) {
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
      if (command.progress().compareTo(Mission.Progress.TRANSPORTING) >= 0) {
        aboard.strandedOn = null;
      }
      turn.touch(
          aboard, new RuleReason(RULE, "The crew reports " + command.progress().code() + "."));
    }
  }

  public static void complete(PlanTurn turn, TransportCommand.Complete command) {
    Check.role(command.actor(), CREW, RULE, "complete a mission");
    UnitEntry unit = unit(turn, find(turn, command.mission(), "complete"));
    Units.checkFree("unit-status", command.unitStatus());
    for (MissionEntry aboard : load(turn, unit)) {
      Units.stopAt(unit, aboard.move().place(turn.plan, aboard.move().to()));
      if (!aboard.move().returnTrip() && turn.ledger.sites.containsKey(aboard.move().to())) {
        turn.ledger.site(aboard.move().to()).brought += aboard.move().patients();
      }
      finish(turn, aboard, Stage.COMPLETED, "Completed.");
    }
    unit.missions = List.of();
    unit.allowanceInUse = false;
    unit.status = command.unitStatus();
    turn.touch(unit, new RuleReason(RULE, "Mission " + command.mission() + " was completed."));
    UnitMatching.retryWaiting(turn);
  }

  public static void cancel(PlanTurn turn, TransportCommand.CancelMove command) {
    MissionEntry mission = find(turn, command.mission(), "cancel");
    Check.role(
        command.actor(),
        SENDERS,
        RULE,
        "cancel this move",
        mission.move().from(),
        mission.move().to());
    if (mission.pickedUp()) {
      // Cancelling frees the unit, and only the coordinator can know that it is empty.
      Check.role(command.actor(), COORDINATOR, RULE, "cancel a move with the patient on board");
    }
    String given = Check.text("reason", command.reason());
    cancel(turn, mission, given == null ? "Cancelled." : "Cancelled: " + Words.sentence(given));
  }

  public static void cancel(PlanTurn turn, MissionEntry mission, String reason) {
    UnitMatching.release(turn, mission, reason);
    finish(turn, mission, Stage.CANCELLED, reason);
    UnitMatching.retryWaiting(turn);
  }

  public static void destinationClosed(PlanTurn turn, String facility) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      if (mission.move().to().equals(facility)) {
        Notices.alert(
            turn,
            new RuleReason(
                RULE, "This mission's destination, " + turn.name(facility) + ", has closed."),
            mission.subject(),
            Roles.COORDINATOR,
            Roles.EMS);
      }
    }
  }

  /** A federal declaration covers the missions that are open when it is made. */
  public static void updatePayers(PlanTurn turn) {
    for (MissionEntry mission : turn.ledger.missions.values()) {
      if (!mission.federal && federal(turn)) {
        mission.federal = true;
        turn.touch(mission, new RuleReason(RULE, "A federal declaration now applies."));
      }
    }
  }

  private static boolean federal(PlanTurn turn) {
    return turn.ledger.active(requireNonNull(turn.plan.transport()).federalDuring());
  }

  static void stage(PlanTurn turn, MissionEntry mission, Stage stage, String reason) {
    if (mission.stage != stage || mission.times.isEmpty()) {
      Map<Stage, Instant> earlier = new LinkedHashMap<>(mission.times);
      earlier.keySet().removeIf(reached -> reached.compareTo(stage) > 0);
      mission.times = earlier;
      mission.stage(stage, turn.now);
    }
    mission.reason = reason;
    turn.touch(mission, new RuleReason(RULE, reason));
  }

  private static void finish(PlanTurn turn, MissionEntry mission, Stage stage, String reason) {
    mission.stage(stage, turn.now);
    turn.ledger.missions.remove(mission.id);
    PlanLedger.remember(turn.ledger.finishedMissions, mission.id, stage);
    turn.touch(mission, new RuleReason(RULE, reason));
  }

  static UnitEntry unit(PlanTurn turn, MissionEntry mission) {
    return Units.find(turn, requireNonNull(mission.unit));
  }

  static List<MissionEntry> load(PlanTurn turn, UnitEntry unit) {
    return unit.missions.stream().map(id -> requireNonNull(turn.ledger.missions.get(id))).toList();
  }

  static MissionEntry find(PlanTurn turn, String id, String step) {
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
