package headroom.server.diversion.reports;

import static java.time.ZoneOffset.UTC;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Facility;
import headroom.rules.view.Activation;
import headroom.rules.view.Assignment;
import headroom.rules.view.Duty;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.RollCall;
import headroom.rules.view.Run;
import headroom.rules.view.Situation;
import headroom.rules.view.incident.Casualty;
import headroom.rules.view.incident.Incident;
import headroom.server.support.PlanLoaded;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Records what reports count, as each plan does it. It holds nothing about a patient. */
@Component
final class ReportLedger implements EffectHandler {
  private final JdbcClient jdbc;
  private final PlanClock clock;

  ReportLedger(JdbcClient jdbc, PlanClock clock) {
    this.jdbc = jdbc;
    this.clock = clock;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    String plan = turn.plan().id();
    if (effect instanceof Effect.StatusChanged change) {
      status(plan, change.status(), change.cause().at());
    } else if (effect instanceof Effect.ModeChanged change) {
      activation(plan, change.activation());
    } else if (effect instanceof Effect.RunChanged change) {
      run(turn, change.run(), change.cause().at());
      declines(plan, change.run());
    } else if (effect instanceof Effect.DutyChanged change
        && !change.duty().rule().equals(Incident.DRILL_RULE)) {
      duty(plan, change.duty());
    } else if (effect instanceof Effect.CasualtyChanged change && !change.drill()) {
      casualty(plan, change.casualty());
    }
  }

  /** A facility that a new version drops has no status left to end its episode. */
  @EventListener
  void endDropped(PlanLoaded loaded) {
    jdbc.sql(
            "update report_episode set ended = greatest(started, ?) where plan = ? and ended is null and facility <> all (?::text[])")
        .params(time(clock.now()), loaded.plan().id())
        .param(
            loaded.plan().facilities().values().stream()
                .filter(Facility::hasStatus)
                .map(Facility::id)
                .toArray(String[]::new))
        .update();
  }

  private void status(String plan, FacilityStatus status, Instant at) {
    String effective = status.effective().code();
    jdbc.sql(
            "update report_episode set ended = ? where plan = ? and facility = ? and ended is null and status <> ?")
        .params(time(at), plan, status.facility(), effective)
        .update();
    if (status.effective() != EffectiveStatus.OPEN) {
      jdbc.sql(
              "insert into report_episode (plan, facility, status, declared, started) values (?, ?, ?, ?, ?) on conflict do nothing")
          .params(plan, status.facility(), effective, status.declared().status(), time(at))
          .update();
    }
  }

  private void activation(String plan, Activation activation) {
    if (activation.start() != null) {
      jdbc.sql(
              """
              insert into report_activation (plan, id, mode, reason, started, ended) values (?, ?, ?, ?, ?, ?)
              on conflict (plan, id) do update set ended = excluded.ended""")
          .params(
              plan,
              activation.id(),
              activation.mode(),
              activation.reason(),
              time(activation.start()))
          .param(timeOrNull(activation.end()))
          .update();
    }
  }

  /**
   * A slot is counted from when it was first used, and until the run is cancelled or another record
   * counts its patient.
   */
  private void run(LockedPlan turn, Run run, Instant at) {
    boolean cancelled = run.step() == Run.Step.CANCELLED;
    Assignment.Option assigned =
        cancelled || run.assignment() == null ? null : run.assignment().destination();
    jdbc.sql(
            """
            insert into report_run as old (plan, id, opened, assigned, reached, arrived, transferred, counted, ratios, rotation)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?::jsonb, ?)
            on conflict (plan, id) do update set
              (assigned, reached, arrived, transferred, rotation, ratios, counted) =
              (excluded.assigned, excluded.reached, excluded.arrived, excluded.transferred, excluded.rotation,
               coalesce(old.ratios, excluded.ratios), case when not ? then coalesce(old.counted, excluded.counted) end)""")
        .params(turn.plan().id(), run.id(), time(at))
        .param(assigned == null ? null : assigned.facility())
        .param(cancelled ? null : run.reached())
        .param(cancelled ? null : timeOrNull(run.times().get(Run.Step.ARRIVED)))
        .param(timeOrNull(run.times().get(Run.Step.TRANSFERRED)))
        .param(run.counted() ? time(at) : null)
        .param(run.counted() ? ratios(Views.situation(turn.plan(), turn.state())) : null)
        .param(run.rotation())
        .param(cancelled || run.seenAt() != null)
        .update();
  }

  private static String ratios(Situation situation) {
    ObjectNode ratios = JsonNodeFactory.instance.objectNode();
    situation.rotation().stream()
        .filter(tally -> tally.round() > 0 && tally.ratio() > 0)
        .forEach(tally -> ratios.put(tally.facility(), tally.ratio()));
    situation.facilities().stream()
        .filter(status -> status.effective() == EffectiveStatus.CLOSED)
        .forEach(status -> ratios.remove(status.facility()));
    return ratios.toString();
  }

  private void declines(String plan, Run run) {
    if (run.struck() != null) {
      jdbc.sql("delete from report_decline where plan = ? and run = ?")
          .params(plan, run.id())
          .update();
      return;
    }
    for (int number = 0; number < run.declines().size(); number++) {
      Run.Decline decline = run.declines().get(number);
      jdbc.sql(
              "insert into report_decline (plan, run, number, at, facility, allowed) values (?, ?, ?, ?, ?, ?) on conflict do nothing")
          .params(plan, run.id(), number, time(decline.at()), decline.facility(), decline.allowed())
          .update();
    }
  }

  private void casualty(String plan, Casualty casualty) {
    jdbc.sql("delete from report_casualty where id = ?").param(casualty.id()).update();
    if (casualty.stage() == Casualty.Stage.ARRIVED) {
      jdbc.sql("insert into report_casualty (id, plan, facility, arrived) values (?, ?, ?, ?)")
          .params(
              casualty.id(),
              plan,
              requireNonNull(casualty.facility()),
              time(requireNonNull(casualty.times().get(Casualty.Stage.ARRIVED))))
          .update();
    }
  }

  private void duty(String plan, Duty duty) {
    if (duty.rollCall() != null) {
      rollCall(plan, duty.id(), duty.rollCall());
    } else if ((duty.overdue() || duty.stage() == Duty.Stage.MISSED)
        && duty.facility() != null
        && duty.due() != null) {
      jdbc.sql(
              "insert into report_miss (plan, duty, due, code, facility) values (?, ?, ?, ?, ?) on conflict do nothing")
          .params(plan, duty.id(), time(duty.due()), duty.code().code(), duty.facility())
          .update();
    }
  }

  private void rollCall(String plan, String duty, RollCall call) {
    jdbc.sql(
            """
            insert into report_roll_call as old (plan, duty, at, facility, response)
            select ?, ?, ?, * from unnest(?::text[], ?::text[])
            on conflict (plan, at, duty, facility) do update set response = excluded.response
            where old.response <> excluded.response""")
        .params(plan, duty, time(call.at()))
        .param(call.log().stream().map(RollCall.Line::facility).toArray(String[]::new))
        .param(call.log().stream().map(line -> line.response().code()).toArray(String[]::new))
        .update();
  }

  private static OffsetDateTime time(Instant at) {
    return at.atOffset(UTC);
  }

  private static @Nullable OffsetDateTime timeOrNull(@Nullable Instant at) {
    return at == null ? null : time(at);
  }
}
