package headroom.rules.scenario;

import static headroom.rules.scenario.StatusSteps.send;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Transport;
import headroom.rules.plan.UnitKind;
import headroom.rules.values.Coded;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import headroom.rules.yaml.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;

/** The steps of arranged moves and their vehicles. */
final class TransportSteps {
  static final Map<String, Function<StepInput, Consumer<ScenarioRun>>> VERBS =
      Map.ofEntries(
          Map.entry("unit", TransportSteps::unit),
          Map.entry("unit-status", TransportSteps::unitStatus),
          Map.entry(
              "allow-provider",
              step ->
                  send(
                      new TransportCommand.AllowProvider(
                          step.actor(approver(step)), step.value().text(), true))),
          Map.entry("move", TransportSteps::move),
          Map.entry(
              "verify",
              step -> send(new TransportCommand.Verify(coordinator(step), step.value().text()))),
          Map.entry("assign-unit", TransportSteps::assignUnit),
          Map.entry(
              "dispatch",
              step -> send(new TransportCommand.Dispatch(coordinator(step), step.value().text()))),
          Map.entry("progress", TransportSteps::progress),
          Map.entry("redirect", TransportSteps::redirect),
          Map.entry("complete", TransportSteps::complete),
          Map.entry(
              "cancel-move",
              step ->
                  send(
                      new TransportCommand.CancelMove(
                          coordinator(step), step.value().text(), null))),
          Map.entry("census", TransportSteps::census));

  /** A move with no time frame can wait a day. */
  private static final int UNHURRIED = 24 * 60;

  private TransportSteps() {}

  private static Consumer<ScenarioRun> unit(StepInput step) {
    String id =
        step.value()
            .keys("id kind owner dedicated minutes-away missions seats level")
            .get("id")
            .text();
    UnitKind kind = step.get("kind").oneOf(UnitKind.values(), Coded::code, "kind of unit");
    Vehicle vehicle =
        new Vehicle(
            kind,
            step.get("owner").optional(YamlNode::text),
            step.get("dedicated").flag(),
            step.get("seats").or(Vehicle.usualSeats(kind), StepValues::integer),
            level(step, Vehicle.usualLevel(kind)),
            step.get("minutes-away").or(0, StepValues::integer),
            null);
    Consumer<ScenarioRun> register =
        send(new TransportCommand.RegisterUnit(coordinator(step), id, vehicle));
    int missions = step.get("missions").or(0, StepValues::integer);
    return missions == 0
        ? register
        : register.andThen(
            send(new TransportCommand.AllowMissions(Actor.of(approver(step)), id, missions)));
  }

  private static Consumer<ScenarioRun> unitStatus(StepInput step) {
    step.value().keys("unit status reason");
    return send(
        new TransportCommand.SetUnitStatus(
            coordinator(step),
            step.get("unit").text(),
            availability(step.get("status")),
            step.reason()));
  }

  private static Consumer<ScenarioRun> move(StepInput step) {
    step.value()
        .keys("id from to within-minutes patients level return-trip verified priority pickup-at");
    Move move =
        new Move(
            step.get("from").text(),
            step.get("to").text(),
            step.get("patients").or(1, StepValues::integer),
            level(step, CareLevel.BLS),
            step.get("within-minutes").or(UNHURRIED, StepValues::integer),
            step.get("return-trip").flag(),
            false,
            null,
            priority(step),
            step.get("pickup-at").optional(step.values()::instant),
            null,
            List.of());
    return send(
        new TransportCommand.RequestMove(
            coordinator(step),
            step.get("id").text(),
            move,
            step.get("verified").or(true, YamlNode::flag)));
  }

  private static Consumer<ScenarioRun> assignUnit(StepInput step) {
    step.value().keys("mission unit reason unit-status");
    return send(
        new TransportCommand.AssignUnit(
            coordinator(step),
            step.get("mission").text(),
            step.get("unit").text(),
            Objects.toString(step.reason(), ""),
            step.get("unit-status")
                .or(Unit.Availability.OUT_OF_SERVICE, TransportSteps::availability)));
  }

  private static Consumer<ScenarioRun> progress(StepInput step) {
    step.value().keys("mission is");
    return send(
        new TransportCommand.ReportProgress(
            coordinator(step),
            step.get("mission").text(),
            step.get("is").oneOf(Mission.Progress.values(), Coded::code, "progress")));
  }

  private static Consumer<ScenarioRun> redirect(StepInput step) {
    String mission = step.value().keys("mission to reason").get("mission").text();
    String to = step.values().facility(step.get("to"));
    String reason = Objects.toString(step.reason(), "");
    Actor actor = coordinator(step);
    return session ->
        session.send(
            new TransportCommand.Redirect(
                actor, mission, Place.of(session.plan.facility(to)), reason));
  }

  static Move.Priority priority(StepInput step) {
    return step.get("priority")
        .or(
            Move.Priority.ROUTINE,
            priority -> priority.oneOf(Move.Priority.values(), Coded::code, "priority"));
  }

  private static Consumer<ScenarioRun> complete(StepInput step) {
    step.value().keys("mission unit-status");
    return send(
        new TransportCommand.Complete(
            coordinator(step),
            step.get("mission").text(),
            step.get("unit-status").or(Unit.Availability.AVAILABLE, TransportSteps::availability)));
  }

  private static Consumer<ScenarioRun> census(StepInput step) {
    step.value().keys("facility admitted present brought");
    return send(
        new TransportCommand.ReportCensus(
            coordinator(step),
            step.get("facility").text(),
            StepValues.integer(step.get("admitted")),
            StepValues.integer(step.get("present")),
            step.get("brought").optional(StepValues::integer)));
  }

  private static Unit.Availability availability(YamlNode node) {
    return node.oneOf(Unit.Availability.values(), Coded::code, "unit status");
  }

  static CareLevel level(StepInput step, CareLevel usual) {
    return step.get("level")
        .or(usual, level -> level.oneOf(CareLevel.values(), Coded::code, "level of care"));
  }

  private static Actor coordinator(StepInput step) {
    return step.actor(Roles.COORDINATOR);
  }

  private static String approver(StepInput step) {
    Transport transport = step.plan().transport();
    return transport == null ? Roles.COORDINATOR : transport.approval();
  }
}
