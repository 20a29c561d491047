package headroom.rules.scenario;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.yaml.YamlNode;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** The steps of ambulance runs. */
final class RunSteps {
  static final Map<String, Function<StepInput, Consumer<ScenarioRun>>> VERBS =
      Map.ofEntries(
          Map.entry("assign", RunSteps::assign),
          Map.entry("arrive", RunSteps::arrive),
          Map.entry("accept", step -> plain(step, RunCommand.Accept::new)),
          Map.entry("depart", step -> plain(step, RunCommand.Depart::new)),
          Map.entry("refusal-form", step -> plain(step, RunCommand.RecordRefusalForm::new)),
          Map.entry(
              "transfer-care",
              step -> plain(step, (actor, run) -> new RunCommand.TransferCare(actor, run, null))),
          Map.entry(
              "cancel",
              step -> plain(step, (actor, run) -> new RunCommand.Cancel(actor, run, null))),
          Map.entry("decline", RunSteps::decline),
          Map.entry("override", RunSteps::override),
          Map.entry("update-patient", RunSteps::updatePatient),
          Map.entry("confirm-scene", step -> plain(step, RunCommand.ConfirmScene::new)),
          Map.entry("undo-arrival", step -> plain(step, RunCommand.UndoArrival::new)),
          Map.entry(
              "mark-in-error",
              step ->
                  plain(step, (actor, run) -> new RunCommand.MarkInError(actor, run, null, null))),
          Map.entry("merge", RunSteps::merge));

  /** Dozens of full rounds of a large rotation. */
  static final int COUNT_LIMIT = 5000;

  private RunSteps() {}

  private static Consumer<ScenarioRun> assign(StepInput step) {
    step.value().keys("near scene count id road-minutes " + StepValues.PATIENT);
    Position scene = step.values().scene(step.value());
    int count = count(step);
    String id = step.get("id").optional(YamlNode::text);
    Patient patient = step.values().patient(step.value());
    Map<String, Integer> roadMinutes =
        StepValues.map(step.get("road-minutes"), StepValues::integer);
    Actor actor = step.actor(Roles.EMS);
    return session -> {
      for (int i = 0; i < count; i++) {
        session.lastRun = id != null ? id : session.newRun();
        session.scenes.put(session.lastRun, scene);
        session.send(
            new RunCommand.RequestDestination(actor, session.lastRun, patient, scene, roadMinutes));
      }
    };
  }

  private static Consumer<ScenarioRun> updatePatient(StepInput step) {
    String name =
        step.value()
            .keys("run near scene road-minutes " + StepValues.PATIENT)
            .get("run")
            .or("last", YamlNode::text);
    Position moved =
        step.get("near").present() || step.get("scene").present()
            ? step.values().scene(step.value())
            : null;
    Patient patient = step.values().patient(step.value());
    Map<String, Integer> roadMinutes =
        StepValues.map(step.get("road-minutes"), StepValues::integer);
    Actor actor = step.actor(Roles.EMS);
    return session -> {
      String run = session.run(name);
      Position position = moved != null ? moved : session.scenes.get(run);
      if (position == null) {
        throw new Mismatch("an assigned run " + name, "there is none");
      }
      session.send(new RunCommand.UpdatePatient(actor, run, patient, position, roadMinutes));
      session.scenes.put(run, position);
    };
  }

  private static Consumer<ScenarioRun> merge(StepInput step) {
    String run = step.value().keys("run duplicate").get("run").or("last", YamlNode::text);
    String duplicate = step.get("duplicate").text();
    Actor actor = step.actor(Roles.DISPATCHER);
    return session ->
        session.send(new RunCommand.Merge(actor, session.run(run), session.run(duplicate), null));
  }

  private static Consumer<ScenarioRun> arrive(StepInput step) {
    step.value().keys("facility count id run " + StepValues.PATIENT);
    Actor actor = step.actor(Roles.EMS);
    if (step.get("run").present()) {
      String run = step.get("run").text();
      String facility = step.get("facility").optional(YamlNode::text);
      return session ->
          session.send(new RunCommand.Arrive(actor, session.run(run), facility, null, null));
    }
    String facility = step.get("facility").text();
    String id = step.get("id").optional(YamlNode::text);
    int count = count(step);
    Patient patient = step.values().patient(step.value());
    return session -> {
      for (int i = 0; i < count; i++) {
        session.send(
            new RunCommand.Arrive(
                actor, id != null ? id : session.newRun(), facility, patient, null));
      }
    };
  }

  private static Consumer<ScenarioRun> plain(
      StepInput step, BiFunction<Actor, String, Command> command) {
    String run = step.value().text();
    Actor actor = step.actor(Roles.EMS);
    return session -> session.send(command.apply(actor, session.run(run)));
  }

  private static Consumer<ScenarioRun> decline(StepInput step) {
    String run = step.value().keys("run reason destination").get("run").or("last", YamlNode::text);
    String reason = Objects.toString(step.reason(), "");
    String destination = step.get("destination").optional(YamlNode::text);
    Actor actor = step.actor(Roles.EMS);
    return session ->
        session.send(new RunCommand.Decline(actor, session.run(run), reason, destination));
  }

  private static Consumer<ScenarioRun> override(StepInput step) {
    String run = step.value().keys("run reason destination").get("run").or("last", YamlNode::text);
    String reason = Objects.toString(step.reason(), "");
    String destination = step.get("destination").text();
    Actor actor = step.actor(Roles.DISPATCHER);
    return session ->
        session.send(new RunCommand.Reassign(actor, session.run(run), destination, reason));
  }

  private static int count(StepInput step) {
    return step.get("count").or(1, count -> count.integer(1, COUNT_LIMIT));
  }
}
