package headroom.server.cli.demo;

import headroom.server.capacity.intake.CapacityHistory;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.PlanStore;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The simulated day in every running plan, as jobs that are each over in a moment. */
final class DemoDay {

  /** Any number would do; this one opens on a varied board. */
  private static final long SEED = 7;

  private final SeededDice dice = new SeededDice(SEED);
  private final SampleActors cast;
  private final PlanStore plans;
  private final BedCounts beds;

  /** Statuses come first, because bed counts and destinations follow from them. */
  private final List<Activity> activities;

  /** Each activity as often as it should take a step. */
  private final List<Activity> mix = new ArrayList<>();

  DemoDay(
      SampleActors cast,
      VisitorWatch visitors,
      PlanStore plans,
      CapacityHistory history,
      Store store) {
    this.cast = cast;
    this.plans = plans;
    beds = new BedCounts(cast, visitors, history, dice);
    var statuses = new StatusChanges(cast, visitors, dice);
    var duties = new DutyAnswers(cast, visitors, beds, dice);
    var runs = new AmbulanceRuns(cast, visitors, store, dice);
    var moves = new TransportMoves(cast, dice);
    var searches = new BedSearches(cast, dice);
    var drills = new CasualtyDrills(cast, visitors, dice);
    activities = List.of(statuses, beds, runs, moves, duties, searches, drills);
    mix.addAll(Collections.nCopies(5, runs));
    mix.add(drills);
    mix.addAll(Collections.nCopies(2, moves));
    mix.addAll(List.of(statuses, beds, duties, searches));
  }

  /** The present in every plan, and only then the past day. */
  List<Runnable> opening() {
    List<Runnable> jobs = new ArrayList<>();
    for (Activity activity : activities) {
      plans.all().forEach(plan -> jobs.add(() -> activity.begin(cast.current(plan))));
    }
    plans.all().forEach(plan -> jobs.add(() -> beds.backfill(cast.current(plan))));
    return jobs;
  }

  /** One small thing in each plan. */
  List<Runnable> round() {
    return plans.all().stream()
        .<Runnable>map(plan -> () -> dice.pick(mix).step(cast.current(plan)))
        .toList();
  }
}
