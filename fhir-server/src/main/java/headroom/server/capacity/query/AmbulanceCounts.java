package headroom.server.capacity.query;

import headroom.rules.engine.Views;
import headroom.rules.view.EdLoad;
import headroom.server.capacity.intake.ReportedCount;
import headroom.subscriptions.UnitSums;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.terminology.Figure;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.springframework.stereotype.Component;

/** Works out the ambulance figures of a plan's EDs from the runs that are under way. */
@Component
final class AmbulanceCounts {
  static final String LONGEST_WAIT = UnitSums.LONGEST_WAIT;
  private static final Map<String, BiFunction<EdLoad, Instant, Integer>> FIGURES =
      Map.of(
          "ambulances-waiting",
          (load, now) -> load.waiting(),
          "ambulances-inbound",
          (load, now) -> load.inbound(),
          LONGEST_WAIT,
          (load, now) -> (int) Math.max(0, load.longestWait(now).toMinutes()));
  private final PlanRunner runner;

  AmbulanceCounts(PlanRunner runner) {
    this.runner = runner;
  }

  static boolean derives(Figure figure) {
    return FIGURES.containsKey(figure.code());
  }

  /**
   * The reported counts, with a derived one for each of the figures, unless a fresh report gives as
   * many or more.
   */
  List<ReportedCount> beside(
      List<ReportedCount> reported,
      List<SelectedFacility> sites,
      List<Figure> figures,
      Instant now,
      Duration staleAfter) {
    List<Figure> wanted = figures.stream().filter(AmbulanceCounts::derives).toList();
    if (wanted.isEmpty()) {
      return reported;
    }
    Map<String, EdLoad> loads = new HashMap<>();
    sites.stream()
        .map(SelectedFacility::plan)
        .filter(Objects::nonNull)
        .distinct()
        .map(runner::current)
        .forEach(running -> loads.putAll(Views.loads(running.plan(), running.state())));
    Map<List<Object>, ReportedCount> counts = new HashMap<>();
    reported.forEach(count -> counts.put(List.of(count.facility(), count.figure()), count));
    loads.forEach(
        (ed, load) -> {
          for (Figure figure : wanted) {
            counts.merge(
                List.of(ed, figure),
                new ReportedCount(
                    ed,
                    figure,
                    Objects.requireNonNull(FIGURES.get(figure.code())).apply(load, now),
                    now,
                    null),
                (report, derived) ->
                    report.value() >= derived.value() && !report.at().plus(staleAfter).isBefore(now)
                        ? report
                        : derived);
          }
        });
    return List.copyOf(counts.values());
  }
}
