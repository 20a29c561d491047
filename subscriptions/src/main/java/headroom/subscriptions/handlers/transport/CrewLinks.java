package headroom.subscriptions.handlers.transport;

import headroom.rules.engine.core.Effect;
import headroom.rules.view.Mission;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The links by which crews without a login update their missions. A mission has one at most, which
 * dies when the mission ends or gets another unit. Expiry is by real time, as for every token.
 */
public final class CrewLinks implements EffectHandler {
  /** What a link gives access to. */
  public record Link(String plan, String mission, String unit, Instant expires) {}

  private final JdbcClient jdbc;

  public CrewLinks(JdbcClient jdbc) {
    this.jdbc = jdbc;
  }

  /** Stores a mission's link in place of any that it had. */
  public void replace(Link link, String tokenHash) {
    jdbc.sql(
            """
        insert into crew_link (mission, plan, unit, token_hash, expires) values (?, ?, ?, ?, ?)
        on conflict (mission) do update
        set (unit, token_hash, expires) = (excluded.unit, excluded.token_hash, excluded.expires)""")
        .params(
            link.mission(),
            link.plan(),
            link.unit(),
            tokenHash,
            link.expires().atOffset(ZoneOffset.UTC))
        .update();
  }

  /** The link, if it is still alive. */
  public Optional<Link> find(String tokenHash) {
    return jdbc.sql(
            "select plan, mission, unit, expires from crew_link where token_hash = ? and expires > now()")
        .param(tokenHash)
        .query(
            (row, number) ->
                new Link(
                    row.getString("plan"),
                    row.getString("mission"),
                    row.getString("unit"),
                    row.getObject("expires", OffsetDateTime.class).toInstant()))
        .optional();
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.MissionChanged change) {
      Mission mission = change.mission();
      jdbc.sql("delete from crew_link where mission = ? and unit is distinct from ?::text")
          .param(mission.id())
          .param(mission.stage() == Mission.Stage.ASSIGNED ? mission.unit() : null)
          .update();
    }
  }
}
