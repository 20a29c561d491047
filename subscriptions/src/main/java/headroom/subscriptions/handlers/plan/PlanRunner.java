package headroom.subscriptions.handlers.plan;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import headroom.profiles.Outcomes;
import headroom.rules.engine.Engine;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.plan.Plan;
import headroom.subscriptions.PlanClock;
import headroom.subscriptions.Transactions;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.OperationOutcome;
import org.jspecify.annotations.Nullable;

/** Gives one transaction at a time, across all nodes, its turn at a plan. */
public final class PlanRunner {
  private final PlanStore plans;
  private final Backlog backlog;
  private final PlanClock clock;
  private final Transactions transactions;
  private final Supplier<List<EffectHandler>> handlers;

  public PlanRunner(
      PlanStore plans,
      Backlog backlog,
      PlanClock clock,
      Transactions transactions,
      Supplier<List<EffectHandler>> handlers) {
    this.plans = plans;
    this.backlog = backlog;
    this.clock = clock;
    this.transactions = transactions;
    this.handlers = handlers;
  }

  /** Locks the plan, fires its due deadlines, and runs the work, all in one transaction. */
  public <T> T withTurn(String id, Function<LockedPlan, T> work) {
    return transactions.run(() -> work.apply(take(lock(id).orElseThrow(() -> unknown(id)))));
  }

  /** Runs one command. A refusal is thrown as its HTTP error. */
  public StateChange run(String id, Command command) {
    return withTurn(id, turn -> turn.run(command));
  }

  private Optional<RunningPlan> lock(String id) {
    // Counts that this transaction has stored come before its commands.
    transactions.doWhatWasPutOff();
    transactions.queueFor("plan " + id);
    return plans.lock(id);
  }

  private LockedPlan take(RunningPlan running) {
    // Read once the lock is held, so that the order of times is the order of turns.
    var turn = new LockedPlan(plans, backlog, handlers.get(), running, now(running.state()));
    if (Engine.nextDeadline(running.state()).filter(due -> !due.isAfter(turn.now())).isPresent()) {
      turn.advance();
    }
    return turn;
  }

  /** The plan as it stands at this instant, without a lock; due deadlines are applied to a copy. */
  public RunningPlan current(String id) {
    RunningPlan stored = plans.find(id).orElseThrow(() -> unknown(id));
    return new RunningPlan(
        stored.plan(),
        stored.version(),
        Engine.advance(stored.plan(), stored.state(), now(stored.state())).state());
  }

  /** The plans that have a deadline to fire, or a backlog to write. */
  public List<String> due() {
    Instant now = clock.now();
    return Stream.of(
            plans.due(now).stream(),
            backlog.plans().stream(),
            timed().flatMap(handler -> handler.due(now).stream()))
        .flatMap(Function.identity())
        .distinct()
        .toList();
  }

  /**
   * Does a short step of the plan's due work, and tells whether more may be left. A node that comes
   * second finds none.
   */
  public boolean step(String id) {
    record Left(boolean deadlines, boolean backlog) {}
    Left left =
        withTurn(
            id,
            turn ->
                new Left(
                    timed().map(handler -> handler.fireDeadlines(turn)).toList().contains(true),
                    turn.isBehind()));
    // A turn of its own, so that an effect that cannot be written silences no alert.
    return (left.backlog() && withTurn(id, LockedPlan::writeUpOldest)) || left.deadlines();
  }

  /** Does all the plan's due work. Other commands take their turns between the steps. */
  public void catchUp(String id) {
    boolean more = true;
    while (more) {
      more = step(id);
    }
  }

  /**
   * Brings a plan's state up to date at a start. Its backlog is left to whoever watches the clock,
   * and nobody watches a frozen one.
   */
  public void resume(String id) {
    if (step(id) && clock.isFrozen()) {
      catchUp(id);
    }
  }

  /**
   * Starts a plan, or moves a running one to a new version.
   *
   * @param publish writes what the effects will refer to, once the version is known to be usable
   */
  public RunningPlan load(Plan plan, @Nullable String login, Consumer<RunningPlan> publish) {
    return transactions.run(
        () -> {
          Optional<LockedPlan> old = lock(plan.id()).map(this::take);
          Instant now = old.map(LockedPlan::now).orElseGet(clock::now);
          StateChange change =
              old.map(
                      turn ->
                          RefusalErrors.orThrow(
                              Engine.adopt(turn.plan(), plan, turn.state(), now),
                              UnaryOperator.identity()))
                  .orElseGet(() -> Engine.start(plan, now));
          var running =
              new RunningPlan(plan, old.map(LockedPlan::version).orElse(0) + 1, change.state());
          plans.addVersion(running, now, login);
          publish.accept(running);
          new LockedPlan(plans, backlog, handlers.get(), running, now)
              .handle(change.effects(), null);
          return running;
        });
  }

  /** A plan's time never runs back, even where another node's clock is ahead of this one's. */
  private Instant now(PlanState state) {
    Instant now = clock.now();
    return now.isBefore(state.clock()) ? state.clock() : now;
  }

  private BaseServerResponseException unknown(String id) {
    return Outcomes.error(
        404,
        OperationOutcome.IssueType.NOTFOUND,
        "There is no plan " + id + "; this server runs " + plans.ids() + ".");
  }

  private Stream<TimedHandler> timed() {
    return handlers.get().stream()
        .filter(TimedHandler.class::isInstance)
        .map(TimedHandler.class::cast);
  }
}
