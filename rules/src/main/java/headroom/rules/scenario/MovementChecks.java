package headroom.rules.scenario;

import headroom.rules.plan.Coded;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Verdict;
import headroom.rules.scenario.Driver.Job;
import headroom.rules.scenario.Driver.Outlook;
import headroom.rules.scenario.Driver.Trip;
import headroom.rules.yaml.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The expectations about advice, assignments, missions and units. */
final class MovementChecks {
  private MovementChecks() {}

  static List<Consumer<Session>> read(Values values, Node node) {
    List<Consumer<Session>> checks = new ArrayList<>();
    checks.addAll(node.get("advice").list(advice -> advice(values, advice)));
    checks.addAll(node.get("assignment").list(MovementChecks::assignment));
    checks.addAll(node.get("forecast").list(MovementChecks::forecast));
    node.get("missions").entries().forEach((id, mission) -> checks.add(mission(id, mission)));
    Values.map(node.get("units"), Node::text)
        .forEach(
            (id, status) ->
                checks.add(
                    session ->
                        Mismatch.check(
                            "unit " + id,
                            status,
                            session.driver.unit(id).map(Driver.Crew::status).orElse(null))));
    Values.map(node.get("allowances"), Values::integer)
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

  private static Consumer<Session> advice(Values values, Node node) {
    String facility = values.facility(node.keys("facility is " + Values.PATIENT).get("facility"));
    Patient patient = values.patient(node);
    String verdict = node.get("is").oneOf(Coded.codes(Verdict.class), "advice");
    return session ->
        Mismatch.check(
            "advice for " + facility, verdict, session.driver.advice(facility, patient).code());
  }

  private static Consumer<Session> assignment(Node node) {
    String run =
        node.keys(
                "run destination state directives step requested basis alternatives among-nearest declines-allowed")
            .get("run")
            .or("last", Node::text);
    return new Fields<Trip>(node, "assignment")
        .text("destination", Trip::destination)
        .text("state", trip -> trip.held() ? "held" : "assigned")
        .set("directives", Trip::directives)
        .text("step", Trip::step)
        .text("requested", Trip::requested)
        .text("basis", Trip::basis)
        .field("alternatives", value -> value.list(Node::text), Trip::alternatives)
        .field("among-nearest", Node::flag, Trip::amongNearest)
        .field("declines-allowed", value -> value.list(Node::flag), Trip::declines)
        .of(session -> session.driver.run(session.run(run)));
  }

  private static Consumer<Session> mission(String id, Node node) {
    return new Fields<Job>(node.keys("unit state payer managed-by"), "mission " + id)
        .text("unit", Job::unit)
        .text("state", Job::state)
        .text("payer", Job::payer)
        .text("managed-by", Job::managedBy)
        .of(session -> session.driver.mission(id));
  }

  private static Consumer<Session> forecast(Node node) {
    return new Fields<Outlook>(node.keys("shortfall repatriation"), "forecast")
        .text("shortfall", Outlook::shortfall)
        .some("repatriation", Outlook::repatriation)
        .of(session -> Optional.of(session.driver.forecast()));
  }
}
