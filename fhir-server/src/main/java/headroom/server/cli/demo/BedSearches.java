package headroom.server.cli.demo;

import headroom.profiles.run.TaskDetails;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.PlacementCommand;
import headroom.rules.plan.Plan;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCandidate;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedOffer;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.TaskCode;
import java.util.List;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;

/** Requests for a bed, with their offers and answers. One that a person asked for is theirs. */
final class BedSearches implements Activity {
  private static final int USUAL_CASES = 3;
  private static final List<String> BEDS =
      List.of("critical-care-available", "telemetry-available", "med-surg-available");
  private static final List<String> REFUSALS =
      List.of("No nurse for the bed", "The bed has just been taken", "No specialist on call");

  private final SampleActors cast;
  private final SeededDice dice;

  BedSearches(SampleActors cast, SeededDice dice) {
    this.cast = cast;
    this.dice = dice;
  }

  @Override
  public void begin(RunningPlan running) {
    if (simulated(running).isEmpty()) {
      for (int i = 0; i < 2 * USUAL_CASES; i++) {
        step(cast.current(running.plan()));
      }
    }
  }

  @Override
  public void step(RunningPlan running) {
    Plan plan = running.plan();
    List<BedCase> open = simulated(running);
    if (plan.eds().size() < 2) {
      return;
    }
    if (open.size() < USUAL_CASES) {
      request(plan);
    } else {
      advance(running, dice.pick(open));
    }
  }

  private static List<BedCase> simulated(RunningPlan running) {
    return Views.bedCases(running.state()).stream()
        .filter(open -> SampleActors.SIMULATED.equals(open.request().note()))
        .toList();
  }

  private void request(Plan plan) {
    String from = dice.pick(plan.eds()).id();
    var task =
        new Task()
            .setStatus(Task.TaskStatus.REQUESTED)
            .setIntent(Task.TaskIntent.ORDER)
            .setCode(TaskCode.TRANSPORT_REQUEST.concept())
            .setPriority(dice.oneIn(3) ? Task.TaskPriority.STAT : Task.TaskPriority.URGENT);
    task.addNote().setText(SampleActors.SIMULATED);
    TaskDetails.input(task, "from", new Reference("Location/" + from));
    TaskDetails.input(task, "bed", new CodeType(dice.pick(BEDS)));
    TaskDetails.input(task, "age", new IntegerType(dice.between(20, 90)));
    TaskDetails.input(
        task,
        "need",
        dice.oneIn(3) ? new CodeType(dice.pick(List.of("stroke", "stemi", "dialysis"))) : null);
    cast.create(SampleActors.hospital(from), task);
  }

  private void advance(RunningPlan running, BedCase open) {
    Plan plan = running.plan();
    String desk = SampleActors.dispatch(plan);
    String id = open.id();
    if (open.stage() == BedCase.Stage.SEARCHING) {
      List<Place> next =
          Views.candidates(plan, running.state(), id, List.of()).orElseThrow().stream()
              .map(BedCandidate::place)
              .filter(
                  hospital ->
                      open.offers().stream().noneMatch(offer -> offer.hospital().equals(hospital)))
              .limit(2)
              .toList();
      cast.command(
          desk,
          plan,
          actor ->
              next.isEmpty()
                  ? new PlacementCommand.EndSearch(actor, id, true, SampleActors.SIMULATED)
                  : new PlacementCommand.OfferBed(actor, id, next, null, List.of()));
    } else if (open.stage() == BedCase.Stage.OFFERED) {
      Place hospital =
          dice.pick(
                  open.offers().stream()
                      .filter(offer -> offer.stage() == BedOffer.Stage.OPEN)
                      .toList())
              .hospital();
      boolean declines = dice.oneIn(3);
      String reason = dice.pick(REFUSALS);
      cast.command(
          SampleActors.hospital(hospital.id()),
          plan,
          actor ->
              declines
                  ? new PlacementCommand.DeclineBed(actor, id, hospital, reason)
                  : new PlacementCommand.AcceptBed(actor, id, hospital, "Physician on call"));
    } else if (Views.missions(plan, running.state()).stream()
        .noneMatch(mission -> mission.origin().id().equals(id))) {
      cast.command(desk, plan, actor -> new PlacementCommand.ReachBed(actor, id));
    }
  }
}
