package headroom.server.ops.metrics;

import static java.time.ZoneOffset.UTC;

import headroom.rules.engine.Engine;
import headroom.rules.engine.Views;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.view.Activation;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Situation;
import headroom.rules.view.incident.Incident;
import headroom.server.capacity.intake.CapacitySettings;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.handlers.plan.PlanStore;
import headroom.subscriptions.handlers.plan.RunningPlan;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** How each plan stands. It is read from the database at a scrape, so all nodes agree. */
@Component
final class PlanGauges {
  private final PlanStore plans;
  private final PlanClock clock;
  private final JdbcClient jdbc;
  private final CapacitySettings capacity;
  private final Family facilities;
  private final Family overdueFacilities;
  private final Family overdueDuties;
  private final Family modes;
  private final Family deadlineLag;
  private final Family staleFacilities;

  PlanGauges(
      MeterRegistry registry,
      PlanStore plans,
      PlanClock clock,
      JdbcClient jdbc,
      CapacitySettings capacity) {
    this.plans = plans;
    this.clock = clock;
    this.jdbc = jdbc;
    this.capacity = capacity;
    facilities = new Family(registry, "headroom.facilities", "Facilities by effective status");
    overdueFacilities =
        new Family(
            registry, "headroom.facilities.overdue", "Facilities that have missed a status update");
    overdueDuties =
        new Family(registry, "headroom.duties.overdue", "Open duties that are past their time");
    modes =
        new Family(registry, "headroom.mode.active", "Activations of the mode that are in force");
    deadlineLag =
        new Family(
            registry,
            "headroom.deadline.lag.seconds",
            "How long a due deadline has waited to fire");
    staleFacilities =
        new Family(
            registry, "headroom.facilities.stale", "Facilities whose newest bed count is stale");
  }

  /** Reads the gauges anew. The caller lets one thread in at a time. */
  void refresh() {
    List<Family> all =
        List.of(facilities, overdueFacilities, overdueDuties, modes, deadlineLag, staleFacilities);
    all.forEach(family -> family.rows.clear());
    Instant now = clock.now();
    plans.ids().forEach(id -> plans.find(id).ifPresent(running -> measure(running, now)));
    measureStaleCounts(now);
    all.forEach(family -> family.gauge.register(family.rows, true));
  }

  private void measure(RunningPlan running, Instant now) {
    Situation situation = Views.situation(running.plan(), running.state());
    Tags plan = Tags.of("plan", situation.plan());
    for (EffectiveStatus status : EffectiveStatus.values()) {
      facilities.add(
          plan.and("status", status.code()),
          count(situation.facilities(), one -> one.effective() == status));
    }
    for (String mode : running.plan().modes().keySet()) {
      modes.add(
          plan.and("mode", mode),
          count(
              situation.modes(),
              one -> one.mode().equals(mode) && one.stage() == Activation.Stage.ACTIVE));
    }
    overdueFacilities.add(plan, count(situation.facilities(), FacilityStatus::overdue));
    overdueDuties.add(
        plan,
        count(
            situation.duties(),
            duty -> duty.overdue() && !duty.rule().equals(Incident.DRILL_RULE)));
    Instant due = Engine.nextDeadline(running.state()).filter(now::isAfter).orElse(now);
    deadlineLag.add(plan, Duration.between(due, now).toMillis() / 1000.0);
  }

  private void measureStaleCounts(Instant now) {
    jdbc.sql(
            """
            select coalesce(plan, ''), count(*) filter (where newest < ?)
            from facility left join (select coalesce(path[1], facility) as id, max(at) as newest
                                     from capacity_latest left join part on part.id = facility group by 1) counts using (id)
            where active group by 1""")
        .param(now.minus(capacity.staleAfter()).atOffset(UTC))
        .query(
            row -> {
              staleFacilities.add(Tags.of("plan", row.getString(1)), row.getLong(2));
            });
  }

  private static <T> long count(List<T> all, Predicate<T> counts) {
    return all.stream().filter(counts).count();
  }

  /** The gauges of one name, whose labels change as plans are loaded. */
  private static final class Family {
    private final MultiGauge gauge;
    private final List<MultiGauge.Row<?>> rows = new ArrayList<>();

    Family(MeterRegistry registry, String name, String description) {
      gauge = MultiGauge.builder(name).description(description).register(registry);
    }

    void add(Tags labels, Number value) {
      rows.add(MultiGauge.Row.of(labels, value));
    }
  }
}
