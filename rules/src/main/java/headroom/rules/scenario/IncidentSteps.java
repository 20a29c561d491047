package headroom.rules.scenario;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.plan.Roles;
import headroom.rules.values.Coded;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Triage;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The steps of mass-casualty incidents, and what may be expected of them. */
final class IncidentSteps {
  static final Map<String, Function<StepInput, Consumer<ScenarioRun>>> VERBS =
      Map.of(
          "open-incident",
          IncidentSteps::open,
          "close-incident",
          IncidentSteps::close,
          "can-take",
          IncidentSteps::canTake,
          "casualty",
          IncidentSteps::casualty,
          "triage",
          IncidentSteps::triage,
          "send-casualty",
          IncidentSteps::send,
          "casualty-arrives",
          IncidentSteps::arrives,
          "casualty-is",
          IncidentSteps::restate);

  /** The incident of a step that names none. */
  private static final String USUAL = "incident";

  private IncidentSteps() {}

  private static Consumer<ScenarioRun> open(StepInput step) {
    step.value().keys("id name near scene drill needs expected");
    String id = step.get("id").or(USUAL, YamlNode::text);
    return sends(
        new IncidentCommand.OpenIncident(
            step.actor(Roles.EMS),
            id,
            step.get("name").or(id, YamlNode::text),
            step.values().scene(step.value()),
            step.get("drill").flag(),
            step.get("needs").list(YamlNode::text),
            step.get("expected").optional(StepValues::integer)));
  }

  private static Consumer<ScenarioRun> close(StepInput step) {
    return sends(new IncidentCommand.CloseIncident(step.actor(Roles.EMS), step.value().text()));
  }

  private static Consumer<ScenarioRun> canTake(StepInput step) {
    String incident = incident(step.value(), "facility immediate delayed minor");
    String ed = step.values().facility(step.get("facility"));
    Map<String, String> answers = new LinkedHashMap<>();
    Triage.POLLED.forEach(
        triage -> answers.put(triage.code(), step.get(triage.code()).or("0", YamlNode::text)));
    Actor actor = step.actor(Actor.hospital(ed));
    return session ->
        session.send(
            new Command.Answer(
                actor,
                session.driver.surge(incident).map(surge -> surge.polls().get(ed)).orElse("none"),
                ed,
                answers));
  }

  private static Consumer<ScenarioRun> casualty(StepInput step) {
    String incident = incident(step.value(), "tag triage age needs walks-into");
    String ed = step.get("walks-into").optional(step.values()::facility);
    return sends(
        new IncidentCommand.RecordCasualty(
            step.actor(ed == null ? Actor.of(Roles.EMS) : Actor.hospital(ed)),
            incident,
            step.get("tag").optional(YamlNode::text),
            category(step.get("triage")),
            step.get("age").optional(StepValues::integer),
            step.get("needs").list(YamlNode::text),
            ed));
  }

  private static Consumer<ScenarioRun> triage(StepInput step) {
    return sends(
        new IncidentCommand.Retriage(
            step.actor(Roles.EMS),
            incident(step.value(), "tag triage"),
            step.get("tag").text(),
            category(step.get("triage"))));
  }

  private static Consumer<ScenarioRun> send(StepInput step) {
    String incident = incident(step.value(), "tag to unit run");
    String tag = step.get("tag").text();
    String to = step.get("to").optional(YamlNode::text);
    String unit = step.get("unit").optional(YamlNode::text);
    String run = step.get("run").optional(YamlNode::text);
    Actor actor = step.actor(Roles.EMS);
    return session ->
        session.send(
            new IncidentCommand.SendCasualty(
                actor,
                incident,
                tag,
                to != null ? to : suggested(session, incident, tag),
                unit,
                run == null ? null : session.run(run)));
  }

  private static Consumer<ScenarioRun> arrives(StepInput step) {
    return sends(
        new IncidentCommand.ReceiveCasualty(
            step.actor(Roles.EMS),
            incident(step.value(), "tag facility"),
            step.get("tag").text(),
            step.get("facility").optional(YamlNode::text)));
  }

  private static Consumer<ScenarioRun> restate(StepInput step) {
    String incident = incident(step.value(), "tag state");
    String state =
        step.get("state").oneOf(List.of("at-scene", "released", "entered-in-error"), "state");
    return sends(
        new IncidentCommand.RestateCasualty(
            step.actor(Roles.EMS),
            incident,
            step.get("tag").text(),
            Coded.find(Casualty.Stage.class, state).orElse(Casualty.Stage.AT_SCENE)));
  }

  /** The expectations {@code casualties} and {@code room}. */
  static List<Consumer<ScenarioRun>> expectations(StepValues values, YamlNode node) {
    List<Consumer<ScenarioRun>> checks =
        new ArrayList<>(node.get("casualties").list(IncidentSteps::expectCasualty));
    checks.addAll(node.get("room").list(room -> expectRoom(values, room)));
    return checks;
  }

  private static Consumer<ScenarioRun> expectCasualty(YamlNode node) {
    String incident = incident(node, "tag state facility triage walk-in suggested");
    String tag = node.get("tag").text();
    Consumer<ScenarioRun> fields =
        new FieldChecks<Driver.Hurt>(node, "casualty " + tag)
            .text("state", Driver.Hurt::state)
            .text("facility", Driver.Hurt::facility)
            .text("triage", Driver.Hurt::triage)
            .field("walk-in", YamlNode::flag, Driver.Hurt::walkIn)
            .of(session -> session.driver.casualty(incident, tag));
    String best = node.get("suggested").optional(YamlNode::text);
    return best == null
        ? fields
        : fields.andThen(
            session ->
                Mismatch.check(
                    "the ED suggested for " + tag, best, suggested(session, incident, tag)));
  }

  private static Consumer<ScenarioRun> expectRoom(StepValues values, YamlNode node) {
    String incident = incident(node, "facility immediate delayed minor");
    String ed = values.facility(node.get("facility"));
    var checks = new FieldChecks<Driver.Surge>(node, "room at " + ed);
    Triage.POLLED.forEach(
        triage ->
            checks.text(
                triage.code(),
                surge ->
                    Objects.toString(
                        surge.remaining().getOrDefault(ed, Map.of()).get(triage.code()),
                        "unknown")));
    return checks.of(session -> session.driver.surge(incident));
  }

  private static String suggested(ScenarioRun session, String incident, String tag) {
    return session.driver.suggested(incident, tag).orElse("none");
  }

  private static String incident(YamlNode node, String otherKeys) {
    return node.keys("incident " + otherKeys).get("incident").or(USUAL, YamlNode::text);
  }

  private static Triage category(YamlNode node) {
    return Triage.named(
            node.oneOf(
                Arrays.stream(Triage.values())
                    .flatMap(one -> Stream.of(one.code(), one.colour()))
                    .toList(),
                "triage"))
        .orElse(Triage.MINOR);
  }

  private static Consumer<ScenarioRun> sends(Command command) {
    return session -> session.send(command);
  }
}
