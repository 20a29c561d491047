package headroom.subscriptions.handlers.plan;

import headroom.rules.engine.Engine;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Plan;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** One transaction's hold on a plan. It is of no use once that transaction has ended. */
public final class LockedPlan {
  /** Within one instant, a resource is written before those that refer to it. */
  private static final List<Class<? extends Effect>> ORDER =
      List.of(
          Effect.StatusChanged.class,
          Effect.ModeChanged.class,
          Effect.RatioChanged.class,
          Effect.UnitChanged.class,
          Effect.RunChanged.class,
          Effect.BedCaseChanged.class,
          Effect.MissionChanged.class,
          Effect.IncidentChanged.class,
          Effect.CasualtyChanged.class,
          Effect.QualityReportChanged.class,
          Effect.DutyChanged.class,
          Effect.NoticeChanged.class);

  private final PlanStore plans;
  private final List<EffectHandler> handlers;
  private final Instant now;
  private RunningPlan running;
  private @Nullable Resource origin;

  LockedPlan(PlanStore plans, List<EffectHandler> handlers, RunningPlan running, Instant now) {
    this.plans = plans;
    this.handlers = handlers;
    this.running = running;
    this.now = now;
  }

  public Plan plan() {
    return running.plan();
  }

  public int version() {
    return running.version();
  }

  /** The state so far. While effects are handled, it is the state that they led to. */
  public PlanState state() {
    return running.state();
  }

  public Instant now() {
    return now;
  }

  /** While effects are handled: the client's resource that led to them, if one did. */
  public Optional<Resource> origin() {
    return Optional.ofNullable(origin);
  }

  /** Asks the engine, and changes nothing yet. A refusal is thrown as its HTTP error. */
  public StateChange decide(Command command) {
    return decide(command, UnaryOperator.identity());
  }

  /** As {@link #decide(Command)}, with a way to name a refused field as the client spelt it. */
  public StateChange decide(Command command, UnaryOperator<String> field) {
    return RefusalErrors.orThrow(Engine.apply(plan(), state(), command, now), field);
  }

  /** Keeps the decided state and passes its effects to the handlers. */
  public void carryOut(StateChange change, @Nullable Resource origin) {
    running = new RunningPlan(plan(), version(), change.state());
    plans.save(running);
    handle(change.effects(), origin);
  }

  /** Decides and carries out a command that no stored resource stands for. */
  public StateChange run(Command command) {
    StateChange change = decide(command);
    carryOut(change, null);
    return change;
  }

  void handle(List<Effect> effects, @Nullable Resource cause) {
    origin = cause;
    effects.stream()
        .sorted(
            Comparator.<Effect, Instant>comparing(effect -> effect.cause().at())
                .thenComparing(effect -> ORDER.indexOf(effect.getClass())))
        .forEach(effect -> handlers.forEach(handler -> handler.handle(this, effect)));
    origin = null;
  }
}
