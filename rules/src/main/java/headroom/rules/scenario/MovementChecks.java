package headroom.rules.scenario;

import headroom.rules.plan.Patient;
import headroom.rules.plan.Verdict;
import headroom.rules.scenario.Driver.Job;
import headroom.rules.scenario.Driver.Outlook;
import headroom.rules.scenario.Driver.Trip;
import headroom.rules.values.Coded;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The expectations about advice, assignments, missions and units. */
final class MovementChecks {
  private MovementChecks() {}

  static List<Consumer<ScenarioRun>> read(StepValues values, YamlNode node) {
    List<Consumer<ScenarioRun>> checks = new ArrayList<>();
    checks.addAll(node.get("advice").list(advice -> advice(values, advice)));
    checks.addAll(node.get("assignment").list(MovementChecks::assignment));
    checks.addAll(node.get("forecast").list(MovementChecks::forecast));
    node.get("beds").entries().forEach((name, bed) -> checks.add(PlacementSteps.check(name, bed)));
    node.get("missions").entries().forEach((id, mission) -> checks.add(mission(id, mission)));
    StepValues.map(node.get("units"), YamlNode::text)
        .forEach(
            (id, status) ->
                checks.add(
                    session ->
                        Mismatch.check(
                            "unit " + id,
                            status,
                            session.driver.unit(id).map(Driver.Crew::status).orElse(null))));
    StepValues.map(node.get("allowances"), StepValues::integer)
        .forEach(
            (id, left) ->
                checks.add(
                    session ->
                        Mismatch.check(
                            "allowance of " + id,
                            left,
                            session.driver.unit(id).map(Driver.Crew::allowance).orElse(null))));
    return checks;
  }

  private static Consumer<ScenarioRun> advice(StepValues values, YamlNode node) {
    String facility =
        values.facility(node.keys("facility is " + StepValues.PATIENT).get("facility"));
    Patient patient = values.patient(node);
    String verdict = node.get("is").oneOf(Coded.codes(Verdict.class), "advice");
    return session ->
        Mismatch.check(
            "advice for " + facility, verdict, session.driver.advice(facility, patient).code());
  }

  private static Consumer<ScenarioRun> assignment(YamlNode node) {
    String run =
        node.keys(
                "run destination state directives step requested basis alternatives among-nearest declines-allowed")
            .get("run")
            .or("last", YamlNode::text);
    return new FieldChecks<Trip>(node, "assignment")
        .text("destination", Trip::destination)
        .text("state", trip -> trip.held() ? "held" : "assigned")
        .set("directives", Trip::directives)
        .text("step", Trip::step)
        .text("requested", Trip::requested)
        .text("basis", Trip::basis)
        .field("alternatives", value -> value.list(YamlNode::text), Trip::alternatives)
        .field("among-nearest", YamlNode::flag, Trip::amongNearest)
        .field("declines-allowed", value -> value.list(YamlNode::flag), Trip::declines)
        .of(session -> session.driver.run(session.run(run)));
  }

  private static Consumer<ScenarioRun> mission(String id, YamlNode node) {
    return new FieldChecks<Job>(
            node.keys("unit state payer managed-by to patients late"), "mission " + id)
        .text("unit", Job::unit)
        .text("state", Job::state)
        .text("payer", Job::payer)
        .text("to", Job::to)
        .text("patients", Job::patients)
        .field("late", YamlNode::flag, Job::late)
        .text("managed-by", Job::managedBy)
        .of(session -> session.driver.mission(id));
  }

  private static Consumer<ScenarioRun> forecast(YamlNode node) {
    return new FieldChecks<Outlook>(node.keys("shortfall repatriation"), "forecast")
        .text("shortfall", Outlook::shortfall)
        .some("repatriation", Outlook::repatriation)
        .of(session -> Optional.of(session.driver.forecast()));
  }
}
