package headroom.server.cli.demo;

import headroom.profiles.capacity.CapacityReport;
import headroom.rules.engine.Views;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.server.capacity.intake.CapacityHistory;
import headroom.server.capacity.intake.ReportedCount;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.CodeableConcept;

/** Bed reports that follow the rhythm of a day, and that are tight at an ED which is not open. */
final class BedCounts implements Activity {

  /** Often enough for a smooth total, and few enough to store in seconds. */
  private static final Duration PAST_INTERVAL = Duration.ofHours(2);

  /** A little more than the day that the trend charts show. */
  private static final int PAST_REPORTS = 13;

  /** The local hour at which EDs are fullest. */
  private static final int PEAK_HOUR = 18;

  private final SampleActors cast;
  private final VisitorWatch visitors;
  private final CapacityHistory history;
  private final SeededDice dice;

  BedCounts(SampleActors cast, VisitorWatch visitors, CapacityHistory history, SeededDice dice) {
    this.cast = cast;
    this.visitors = visitors;
    this.history = history;
    this.dice = dice;
  }

  /** Gives each ED a recent count. */
  @Override
  public void begin(RunningPlan running) {
    for (Facility ed : running.plan().eds()) {
      Instant at = running.state().clock().minus(Duration.ofMinutes(dice.between(1, 40)));
      if (!isCounted(ed, at, running.state().clock())) {
        report(ed.id(), at, counts(running, ed.id(), at));
      }
    }
  }

  /** Fills in the past day, wherever it has no reports. The present strain builds up over it. */
  void backfill(RunningPlan running) {
    for (Facility ed : running.plan().eds()) {
      double strain = strain(running, ed.id());
      Instant at = running.state().clock().minus(Duration.ofMinutes(dice.between(-60, 60)));
      for (int i = 0; i < PAST_REPORTS; i++) {
        at = at.minus(PAST_INTERVAL);
        if (!isCounted(
            ed, at.minus(PAST_INTERVAL.dividedBy(2)), at.plus(PAST_INTERVAL.dividedBy(2)))) {
          report(ed.id(), at, counts(running.plan(), ed.id(), at, strain / (2 << i)));
        }
      }
    }
  }

  private boolean isCounted(Facility ed, Instant from, Instant to) {
    return !history.between(List.of(ed.id()), List.of(), from, to, 1).isEmpty();
  }

  /** The ED whose count is oldest reports again. */
  @Override
  public void step(RunningPlan running) {
    List<String> free =
        running.plan().eds().stream().map(Facility::id).filter(id -> !visitors.areAt(id)).toList();
    Instant now = running.state().clock();
    history.latest(free, List.of(figure("ed-available"))).stream()
        .min(Comparator.comparing(ReportedCount::at))
        .filter(oldest -> oldest.at().isBefore(now))
        .ifPresent(
            oldest -> report(oldest.facility(), now, counts(running, oldest.facility(), now)));
  }

  Map<String, Integer> counts(RunningPlan running, String facility, Instant at) {
    return counts(running.plan(), facility, at, strain(running, facility));
  }

  private static double strain(RunningPlan running, String facility) {
    boolean strained =
        Views.situation(running.plan(), running.state()).facilities().stream()
            .anyMatch(
                status ->
                    status.facility().equals(facility)
                        && status.effective() != EffectiveStatus.OPEN);
    return strained ? 0.6 : 0;
  }

  private Map<String, Integer> counts(Plan plan, String facility, Instant at, double strain) {
    double hour = at.atZone(plan.zone()).toLocalTime().toSecondOfDay() / 3600.0;
    double pressure =
        Math.min(1, 0.45 + 0.25 * Math.cos((hour - PEAK_HOUR) * Math.PI / 12) + strain);
    // Each facility keeps one size, from 0.6 to 1.5 times the usual.
    double size = 0.6 + Math.floorMod(facility.hashCode(), 10) / 10.0;
    Map<String, Integer> counts = new LinkedHashMap<>();
    counts.put("ed-available", about(16 * size * (1 - pressure)));
    counts.put("critical-care-available", about(6 * size * (1.1 - pressure)));
    counts.put("telemetry-available", about(10 * size * (1.2 - pressure)));
    counts.put("med-surg-available", about(22 * size * (1.25 - pressure)));
    counts.put("ed-holding", about(12 * size * pressure * pressure));
    counts.put("surge-holding", about(8 * size * Math.max(0, pressure - 0.5)));
    return counts;
  }

  private int about(double mean) {
    return (int) Math.max(0, Math.round(mean + dice.scatter(Math.sqrt(mean) / 2)));
  }

  void report(String facility, Instant at, Map<String, Integer> counts) {
    Map<Figure, Integer> figures = new LinkedHashMap<>();
    counts.forEach((code, count) -> figures.put(figure(code), count));
    cast.create(
        SampleActors.hospital(facility),
        new CapacityReport(at, figures)
            .toObservation(facility)
            .setMethod(new CodeableConcept().setText(SampleActors.SIMULATED)));
  }

  private static Figure figure(String code) {
    return Figures.byCode(code).orElseThrow();
  }
}
