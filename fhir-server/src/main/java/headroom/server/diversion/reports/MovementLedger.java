package headroom.server.diversion.reports;

import headroom.rules.engine.core.Effect;
import headroom.rules.view.Mission;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedOffer;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Records the searches for a bed, their offers, and missions. It holds nothing about a patient but
 * the kind of bed.
 */
@Component
final class MovementLedger implements EffectHandler {
  private final JdbcClient jdbc;

  MovementLedger(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.BedCaseChanged change) {
      placement(turn.plan().id(), change.bedCase());
    } else if (effect instanceof Effect.MissionChanged change) {
      mission(turn.plan().id(), change.mission());
    }
  }

  private void placement(String plan, BedCase bedCase) {
    Place receiver = bedCase.stage() == BedCase.Stage.CANCELLED ? null : bedCase.receiver();
    jdbc.sql(
            """
            insert into report_placement (id, plan, opened, origin, bed, stage, facility, placed, arrived)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?)
            on conflict (id) do update set (stage, facility, placed, arrived) =
              (excluded.stage, excluded.facility, excluded.placed, excluded.arrived)""")
        .params(bedCase.id(), plan)
        .param(time(Collections.min(bedCase.times().values())))
        .params(bedCase.request().from().id(), bedCase.request().bed(), bedCase.stage().code())
        .param(receiver == null ? null : receiver.id())
        .param(receiver == null ? null : time(bedCase.times().get(BedCase.Stage.PLACED)))
        .param(time(bedCase.times().get(BedCase.Stage.ARRIVED)))
        .update();
    for (BedOffer offer : bedCase.offers()) {
      // A hospital that said yes gets the credit even if the patient never comes.
      jdbc.sql(
              """
              insert into report_bed_offer as old (placement, number, facility, stage, made, ended) values (?, ?, ?, ?, ?, ?)
              on conflict (placement, number) do update set (stage, ended) = (excluded.stage, coalesce(old.ended, excluded.ended))
              where old.stage <> excluded.stage and (old.stage, excluded.stage) <> ('accepted', 'withdrawn')""")
          .params(bedCase.id(), offer.number(), offer.hospital().id(), offer.stage().code())
          .param(time(offer.made()))
          .param(time(offer.ended()))
          .update();
    }
  }

  private void mission(String plan, Mission mission) {
    Move move = mission.request();
    Instant opened = Collections.min(mission.times().values());
    jdbc.sql(
            """
            insert into report_mission as old (id, plan, opened, origin, stage, patients, late, ready, dispatched)
            values (?, ?, ?, ?, ?, ?, ?, ?, ?)
            on conflict (id) do update set (stage, patients, late, dispatched) =
              (excluded.stage, excluded.patients, old.late or excluded.late, coalesce(old.dispatched, excluded.dispatched))""")
        .params(mission.id(), plan)
        .param(time(opened))
        .params(move.from(), mission.stage().code(), move.patients(), mission.late())
        .param(time(Objects.requireNonNullElse(move.pickupAt(), opened)))
        .param(time(mission.times().get(Mission.Stage.ASSIGNED)))
        .update();
  }

  private static @Nullable OffsetDateTime time(@Nullable Instant at) {
    return at == null ? null : at.atOffset(ZoneOffset.UTC);
  }
}
