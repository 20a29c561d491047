package headroom.server.movement.placement;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.PlanMark;
import headroom.profiles.transport.BedInputs;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.plan.Plan;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedOffer;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.fhir.write.Written;
import headroom.server.movement.transport.RegisteredPlaces;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.placement.BedCaseHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.TaskCode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.hl7.fhir.r4.model.Task;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Takes the steps of a search for a bed, on its request or on one of its offers. */
@Component
final class BedSteps {
  private final PlanRunner runner;
  private final Store store;
  private final RegisteredPlaces places;

  BedSteps(PlanRunner runner, Store store, RegisteredPlaces places) {
    this.runner = runner;
    this.store = store;
    this.places = places;
  }

  /** A step in the making, while its plan's turn is held. */
  record Step(LockedPlan turn, Actor actor, String id) {}

  static boolean covers(Task task) {
    return BedInputs.areIn(task) || TaskCode.BED_OFFER.isIn(task.getCode());
  }

  static String caseId(Task task) {
    if (!covers(task)) {
      throw new InvalidResourceException(
          "Task.code", "this is neither a request for a bed nor an offer of one");
    }
    return BedCaseHandler.caseId(task);
  }

  /** Carries out the commands, and returns the Task as it then stands. */
  Written take(
      Task task, Caller caller, Function<Step, List<? extends PlacementCommand>> commands) {
    String id = caseId(task);
    String plan = PlanMark.of(task).orElseThrow();
    return runner.withTurn(
        plan,
        turn -> {
          List<String> warnings = new ArrayList<>();
          commands
              .apply(new Step(turn, Actors.of(caller, plan), id))
              .forEach(command -> warnings.addAll(turn.run(command).warnings()));
          return new Written(
              store.read(Task.class, task.getIdPart()).orElseThrow(), false, warnings);
        });
  }

  /**
   * Records a hospital's answer.
   *
   * @param facility absent for the hospital that the Task names
   * @param words the accepting clinician, or the reason for declining
   * @param all it also answers its other open offers of the same evacuation
   */
  Written answer(
      Task task,
      Caller caller,
      boolean accepts,
      @Nullable String facility,
      String words,
      boolean all) {
    String named =
        facility != null ? facility : task.getLocation().getReferenceElement().getIdPart();
    if (named == null) {
      throw Outcomes.error(
          400, OperationOutcome.IssueType.REQUIRED, "facility", "say which hospital answers");
    }
    return take(
        task,
        caller,
        step -> {
          Plan plan = step.turn().plan();
          Place hospital =
              accepts
                  ? places.destination(plan, named, "facility")
                  : places.find(plan, named, "facility");
          Stream<String> others =
              Views.bedCases(step.turn().state()).stream()
                  .filter(
                      other ->
                          all
                              && other.evacuation() != null
                              && other.evacuation().equals(task.getGroupIdentifier().getValue())
                              && other.offers().stream()
                                  .anyMatch(
                                      offer ->
                                          offer.stage() == BedOffer.Stage.OPEN
                                              && offer.hospital().id().equals(named)))
                  .map(BedCase::id);
          return Stream.concat(Stream.of(step.id()), others)
              .distinct()
              .<PlacementCommand>map(
                  id ->
                      accepts
                          ? new PlacementCommand.AcceptBed(step.actor(), id, hospital, words)
                          : new PlacementCommand.DeclineBed(step.actor(), id, hospital, words))
              .toList();
        });
  }
}
