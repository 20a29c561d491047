package headroom.rules.engine.transport;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.Notices;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Roles;
import headroom.rules.values.Words;
import headroom.rules.view.Mission;
import headroom.rules.view.Place;
import headroom.rules.view.Unit;
import java.util.List;

/**
 * Missions that cannot go on as planned: the unit has broken down, or the destination has changed.
 */
public final class Reroutes {
  private Reroutes() {}

  /**
   * Takes a unit off its missions, which go to the head of the queue. The caller then retries the
   * queue.
   */
  static void withdraw(PlanTurn turn, UnitEntry unit, Unit.Availability status, String reason) {
    List<MissionEntry> load = Missions.load(turn, unit);
    MissionEntry first = load.get(0);
    if (first.progress == Mission.Progress.AT_DESTINATION) {
      throw Refuse.illegal(
          Missions.RULE,
          "Unit "
              + unit.id
              + " is at its destination. Complete the mission, with the unit's status.",
          first.legalSteps());
    }
    boolean onBoard = first.pickedUp();
    String text =
        "Unit "
            + unit.id
            + " was taken off this mission: "
            + Words.sentence(reason)
            + (onBoard ? " The patient must be collected from the road." : "");
    for (MissionEntry mission : load) {
      UnitMatching.release(turn, mission, text);
      mission.strandedOn = onBoard && mission.strandedOn == null ? unit.id : mission.strandedOn;
      mission.progress = null;
      mission.displaced = true;
      mission.convoy = load.size() > 1 ? first.id : mission.convoy;
      Missions.stage(turn, mission, Mission.Stage.WAITING, text);
    }
    unit.status = status;
    turn.touch(
        unit,
        new RuleReason(Missions.RULE, "Now " + status.code() + ": " + Words.sentence(reason)));
    Notices.alert(
        turn, new RuleReason("transport.breakdown", text), first.subject(), Roles.COORDINATOR);
  }

  public static void redirect(PlanTurn turn, TransportCommand.Redirect command) {
    Check.role(
        command.actor(),
        List.of(Roles.COORDINATOR, Roles.DISPATCHER),
        Missions.RULE,
        "redirect a mission");
    MissionEntry mission = Missions.find(turn, command.mission(), "redirect");
    String reason = Check.required(Missions.RULE, "reason", command.reason());
    Place to = command.to();
    if (turn.plan.facilities().containsKey(to.id())) {
      Check.withStatus(turn.plan, "to", to.id());
    }
    if (to.id().equals(mission.move().to())
        || (to.id().equals(mission.move().from()) && !mission.pickedUp())) {
      throw Refuse.invalid(
          "to",
          "Name a facility other than the present destination, and other than the origin unless the patient has left it.");
    }
    Missions.checkOpen(turn, to.id(), "Choose another destination.");
    redirect(turn, mission, to, reason);
  }

  /**
   * A vehicle that is under way turns with all on board. One that has not left drops this request
   * if it has others.
   */
  public static void redirect(PlanTurn turn, MissionEntry mission, Place to, String reason) {

    boolean underWay = mission.stage == Mission.Stage.ASSIGNED;
    RuleReason why =
        new RuleReason(
            "transport.redirect", "Redirected to " + to.name() + ": " + Words.sentence(reason));
    for (MissionEntry each :
        underWay ? Missions.load(turn, Missions.unit(turn, mission)) : List.of(mission)) {
      each.move = each.move().boundFor(turn.plan, to);
      each.progress =
          each.progress == Mission.Progress.AT_DESTINATION
              ? Mission.Progress.TRANSPORTING
              : each.progress;
      each.reason = why.reason();
      turn.touch(each, why);
    }
    if (!underWay && !mission.sharedWith.isEmpty()) {
      UnitMatching.release(turn, mission, why.reason());
      Missions.stage(turn, mission, Mission.Stage.WAITING, why.reason());
    }
    Notices.alert(turn, why, mission.subject(), Roles.EMS);
    UnitMatching.retryWaiting(turn);
  }
}
