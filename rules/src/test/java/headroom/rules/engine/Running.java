package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.language.Plans;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.view.Situation;
import headroom.rules.view.Tally;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A plan and its state, for tests that give one command after another. */
final class Running {
  static final Instant START = Instant.parse("2027-01-12T14:00:00Z");

  Plan plan;
  PlanState state;

  Running(String shipped) {
    this(Plans.shipped(shipped));
  }

  Running(Plan plan) {
    this.plan = plan;
    this.state = Engine.start(plan, START).state();
  }

  Outcome attempt(Command command) {
    Outcome outcome = Engine.apply(plan, state, command, state.clock());
    if (outcome instanceof StateChange change) {
      state = change.state();
    }
    return outcome;
  }

  StateChange run(Command command) {
    Outcome outcome = attempt(command);
    assertThat(outcome).isInstanceOf(StateChange.class);
    return (StateChange) outcome;
  }

  Refusal refuse(Command command) {
    return (Refusal) attempt(command);
  }

  StateChange declare(String facility, String status) {
    return run(
        new Command.Declare(Actor.hospital(facility), facility, status, null, "CEO", List.of()));
  }

  StateChange startMode(String mode) {
    return run(new Command.StartMode(Actor.of(plan.mode(mode).by().get(0)), mode, "Test", false));
  }

  StateChange request(String run, Position scene) {
    return run(
        new RunCommand.RequestDestination(
            Actor.of(Roles.EMS), run, Patient.STABLE, scene, Map.of()));
  }

  StateChange pass(Duration time) {
    StateChange change = Engine.advance(plan, state, state.clock().plus(time));
    state = change.state();
    return change;
  }

  Outcome adopt(Plan next) {
    Outcome outcome = Engine.adopt(plan, next, state, state.clock());
    if (outcome instanceof StateChange change) {
      plan = next;
      state = change.state();
    }
    return outcome;
  }

  Situation situation() {
    return Views.situation(plan, state);
  }

  Tally tally(String facility) {
    return situation().rotation().stream()
        .filter(tally -> tally.facility().equals(facility))
        .findFirst()
        .orElseThrow();
  }

  static <E extends Effect> List<E> effects(StateChange change, Class<E> type) {
    return change.effects().stream().filter(type::isInstance).map(type::cast).toList();
  }
}
