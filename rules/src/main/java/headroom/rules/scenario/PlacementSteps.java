package headroom.rules.scenario;

import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedRequest;
import headroom.rules.view.placement.Evacuee;
import headroom.rules.yaml.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** The steps and expectations of the search for beds. */
final class PlacementSteps {
  static final Map<String, Function<StepInput, Consumer<ScenarioRun>>> VERBS =
      Map.of(
          "request-bed",
          PlacementSteps::request,
          "offer-bed",
          PlacementSteps::offer,
          "accept-bed",
          PlacementSteps::accept,
          "decline-bed",
          PlacementSteps::decline,
          "reach-bed",
          step ->
              onCase(
                  step.value().text(),
                  step.actor(Roles.COORDINATOR),
                  PlacementCommand.ReachBed::new),
          "cancel-bed",
          step -> end(step, false),
          "unfilled",
          step -> end(step, true),
          "evacuate",
          PlacementSteps::evacuate);

  private static final String PATIENT = "bed age needs prefers level priority within-minutes tag";

  private PlacementSteps() {}

  private static Consumer<ScenarioRun> request(StepInput step) {
    String id = step.value().keys("id from " + PATIENT).get("id").text();
    String from = step.values().facility(step.get("from"));
    Function<Plan, BedRequest> request = patient(step, from);
    Actor actor = step.actor(Actor.hospital(from));
    return session ->
        session.send(
            new PlacementCommand.RequestBed(actor, id, request.apply(session.plan), List.of()));
  }

  private static Function<Plan, BedRequest> patient(StepInput step, String from) {
    String bed = step.get("bed").text();
    Integer age = step.get("age").optional(StepValues::integer);
    List<String> needs = step.get("needs").list(YamlNode::text);
    String prefers = step.get("prefers").optional(step.values()::facility);
    CareLevel level = TransportSteps.level(step, CareLevel.BLS);
    Move.Priority priority = TransportSteps.priority(step);
    int minutes = step.get("within-minutes").or(BedRequest.USUAL_MINUTES, StepValues::integer);
    String tag = step.get("tag").optional(YamlNode::text);
    return plan ->
        new BedRequest(
            Place.of(plan.facility(from)),
            bed,
            age,
            needs,
            prefers,
            level,
            priority,
            minutes,
            tag,
            null);
  }

  private static Consumer<ScenarioRun> offer(StepInput step) {
    step.value().keys("request to minutes");
    List<String> to = step.get("to").list(step.values()::facility);
    Integer minutes = step.get("minutes").optional(StepValues::integer);
    Plan plan = step.plan();
    return onCase(
        step.get("request").text(),
        step.actor(Roles.COORDINATOR),
        (actor, id) ->
            new PlacementCommand.OfferBed(
                actor,
                id,
                to.stream().map(plan::facility).map(Place::of).toList(),
                minutes,
                List.of()));
  }

  private static Consumer<ScenarioRun> accept(StepInput step) {
    String hospital =
        step.values().facility(step.value().keys("request facility clinician").get("facility"));
    String clinician = step.get("clinician").or(step.refused() ? "" : "Scenario", YamlNode::text);
    Plan plan = step.plan();
    return onCase(
        step.get("request").text(),
        step.actor(Actor.hospital(hospital)),
        (actor, id) ->
            new PlacementCommand.AcceptBed(
                actor, id, Place.of(plan.facility(hospital)), clinician));
  }

  private static Consumer<ScenarioRun> decline(StepInput step) {
    String hospital =
        step.values().facility(step.value().keys("request facility reason").get("facility"));
    String reason = Objects.toString(step.reason(), "");
    Plan plan = step.plan();
    return onCase(
        step.get("request").text(),
        step.actor(Actor.hospital(hospital)),
        (actor, id) ->
            new PlacementCommand.DeclineBed(actor, id, Place.of(plan.facility(hospital)), reason));
  }

  private static Consumer<ScenarioRun> end(StepInput step, boolean unfilled) {
    return onCase(
        step.value().text(),
        step.actor(Roles.COORDINATOR),
        (actor, id) -> new PlacementCommand.EndSearch(actor, id, unfilled, null));
  }

  /** The driver makes the proposal, and this confirms it as it is. */
  private static Consumer<ScenarioRun> evacuate(StepInput step) {
    String id = step.value().keys("id from patients").get("id").text();
    String from = step.values().facility(step.get("from"));
    Actor actor = step.actor(Roles.COORDINATOR);
    List<Function<Plan, BedRequest>> patients =
        step.get("patients")
            .list(
                node ->
                    patient(
                        new StepInput(
                            step.values(),
                            step.step(),
                            node.keys(PATIENT.replace(" within-minutes", ""))),
                        from));
    return session ->
        session.send(
            new PlacementCommand.Evacuate(
                actor,
                id,
                patients.stream()
                    .map(patient -> new Evacuee(patient.apply(session.plan), null, null, ""))
                    .toList()));
  }

  private static Consumer<ScenarioRun> onCase(
      String name, Actor actor, BiFunction<Actor, String, PlacementCommand> command) {
    return session ->
        session.send(
            command.apply(
                actor,
                session
                    .driver
                    .bed(session.run(name))
                    .orElseThrow(() -> new Mismatch("a request for a bed " + name, "there is none"))
                    .id()));
  }

  static Consumer<ScenarioRun> check(String name, YamlNode node) {
    return new FieldChecks<Driver.Bed>(
            node.keys("state hospital offers candidates free"), "request " + name)
        .text("state", Driver.Bed::state)
        .text("hospital", Driver.Bed::hospital)
        .field(
            "offers",
            offers -> new TreeMap<>(StepValues.map(offers, YamlNode::text)),
            bed -> new TreeMap<>(bed.offers()))
        .field(
            "candidates",
            value -> value.list(YamlNode::text),
            bed -> List.copyOf(bed.candidates().keySet()))
        .some("free", Driver.Bed::candidates)
        .of(session -> session.driver.bed(session.run(name)));
  }
}
