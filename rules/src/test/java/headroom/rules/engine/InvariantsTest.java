package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Outcome;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.language.PlainWords;
import headroom.rules.language.Plans;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.UnitKind;
import headroom.rules.values.Position;
import headroom.rules.view.Duty;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Mission;
import headroom.rules.view.Place;
import headroom.rules.view.Situation;
import headroom.rules.view.Unit;
import headroom.rules.view.placement.BedCase;
import headroom.rules.view.placement.BedOffer;
import headroom.rules.yaml.InvalidFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Properties that hold after any commands. Run more seeds with {@code -Dseeds=N}. */
class InvariantsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 2);

  @ParameterizedTest
  @MethodSource("headroom.rules.PlanFiles#all")
  void holdAfterRandomCommands(Path file) {
    Plan plan = Plans.load(file.toString());
    for (int seed = 0; seed < SEEDS; seed++) {
      Running running = new Running(plan);
      RandomCommands commands = new RandomCommands(seed);
      Mirror mirror = new Mirror();
      mirror.hear(Engine.start(plan, Running.START));
      int carriedOut = 0;
      for (int i = 0; i < 400; i++) {
        mirror.hear(running.pass(commands.pause()));
        Command command = commands.next(plan, running.state);
        try {
          carriedOut += step(running, command, mirror) ? 1 : 0;
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError("Seed " + seed + ", command " + i + ": " + command, e);
        }
      }
      assertThat(carriedOut).isGreaterThan(100);
    }
  }

  /** Whatever a slip makes of a plan, it is either refused with its problems or runs soundly. */
  @ParameterizedTest
  @MethodSource("headroom.rules.PlanFiles#all")
  void holdAcrossVersionsWithALineLostOrMoved(Path file) {
    Plan plan = Plans.load(file.toString());
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      RandomCommands commands = new RandomCommands(seed);
      Running running = new Running(plan);
      for (int version = 0; version < 15; version++) {
        List<String> lines = new ArrayList<>(plan.text().lines().toList());
        String lost = lines.remove(random.nextInt(lines.size()));
        if (random.nextBoolean()) {
          lines.add(random.nextInt(lines.size()), lost);
        }
        try {
          Plan next = Plans.parse("next.yaml", String.join("\n", lines));
          assertThat(PlainWords.of(next)).isNotEmpty();
          running.adopt(next);
        } catch (InvalidFileException e) {
          assertThat(e.problems()).isNotEmpty();
        }
        for (int i = 0; i < 15; i++) {
          running.pass(commands.pause());
          running.attempt(commands.next(running.plan, running.state));
        }
        noGroupIsOverItsLimit(running);
        noUnitIsBookedTwice(running);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void ratiosHoldExactlyWhereverPatientsAreAndWhoeverCancels(int seed) {
    Running ohio = new Running("central-ohio");
    ohio.startMode("transport-plan");
    Random random = new Random(seed);
    int standing = 0;
    for (int run = 0; standing < 560; run++) {
      ohio.request(
          "r" + run,
          new Position(39.8 + 0.4 * random.nextDouble(), -83.2 + 0.5 * random.nextDouble()));
      standing++;
      if (random.nextInt(10) == 0
          && ohio.attempt(
                  new RunCommand.Cancel(
                      Actor.of(Roles.EMS), "r" + Math.max(0, run - random.nextInt(5)), null))
              instanceof StateChange) {
        standing--;
      }
    }
    assertThat(ohio.situation().rotation())
        .hasSize(20)
        .allMatch(tally -> tally.count() == 10 * tally.ratio());
  }

  private static boolean step(Running running, Command command, Mirror mirror) {
    PlanState before = running.state;
    String stored = before.toJson();
    Outcome reloaded =
        Engine.apply(running.plan, PlanState.fromJson(stored), command, before.clock());
    Outcome outcome = running.attempt(command);
    assertThat(before.toJson()).as("the earlier state").isEqualTo(stored);
    if (!(outcome instanceof StateChange change)) {
      assertThat(reloaded).isEqualTo(outcome);
      return false;
    }
    assertThat(((StateChange) reloaded).effects()).isEqualTo(change.effects());
    assertThat(((StateChange) reloaded).state().toJson()).isEqualTo(change.state().toJson());
    mirror.hear(change);
    mirror.agreesWith(running);
    assertThat(Engine.nextDeadline(running.state).orElse(Instant.MAX))
        .isAfter(running.state.clock());
    noGroupIsOverItsLimit(running);
    closedMeansClosed(running, change, command);
    noUnitIsBookedTwice(running);
    noPatientHasTwoBeds(running);
    return true;
  }

  private static void noPatientHasTwoBeds(Running running) {
    for (BedCase bedCase : Views.bedCases(running.state)) {
      List<String> accepted =
          bedCase.offers().stream()
              .filter(offer -> offer.stage() == BedOffer.Stage.ACCEPTED)
              .map(offer -> offer.hospital().id())
              .toList();
      assertThat(accepted)
          .isSubsetOf(Stream.ofNullable(bedCase.receiver()).map(Place::id).toList())
          .hasSizeLessThan(2);
      assertThat(bedCase.receiver() != null).isEqualTo(bedCase.stage() == BedCase.Stage.PLACED);
      assertThat(bedCase.offers().stream().anyMatch(offer -> offer.stage() == BedOffer.Stage.OPEN))
          .isEqualTo(bedCase.stage() == BedCase.Stage.OFFERED);
      assertThat(accepted)
          .noneMatch(hospital -> running.state.ledger().closed(running.plan, hospital));
    }
  }

  private static void noGroupIsOverItsLimit(Running running) {
    for (Situation.Threshold threshold : running.situation().thresholds()) {
      Mode mode = running.plan.mode(threshold.mode());
      if (mode.start() == Mode.Start.AUTOMATIC
          && mode.when() instanceof Mode.Count count
          && mode.overrides().clears().containsAll(count.statuses())
          && mode.overrides().appliesTo().ids().containsAll(count.among().ids())) {
        assertThat(threshold.value()).isLessThan(threshold.threshold());
      }
    }
  }

  private static void closedMeansClosed(Running running, StateChange change, Command command) {
    Set<String> closed = new HashSet<>();
    for (FacilityStatus status : running.situation().facilities()) {
      if (running.plan.status(status.declared().status()).effective() == EffectiveStatus.CLOSED) {
        assertThat(status.effective()).isEqualTo(EffectiveStatus.CLOSED);
        closed.add(status.facility());
      }
    }
    assertThat(running.situation().inbound().keySet())
        .as("EDs with inbound runs")
        .noneMatch(closed::contains);
    if (command instanceof Command.Declare declare
        && declare.start() == null
        && change.pending() == null
        && running.plan.status(declare.status()).effective() == EffectiveStatus.CLOSED) {
      assertThat(closed).contains(declare.facility());
    }
  }

  private static void noUnitIsBookedTwice(Running running) {
    List<Mission> missions = Views.missions(running.plan, running.state);
    for (Unit unit : Views.units(running.state)) {
      List<Mission> load =
          missions.stream().filter(mission -> unit.id().equals(mission.unit())).toList();
      assertThat(unit.missions())
          .containsExactlyInAnyOrderElementsOf(load.stream().map(Mission::id).toList());
      assertThat(unit.status() == Unit.Availability.COMMITTED).isEqualTo(!load.isEmpty());
      assertThat(load.stream().mapToInt(mission -> mission.request().patients()).sum())
          .isLessThanOrEqualTo(unit.vehicle().seats());
      assertThat(
              load.stream()
                  .map(
                      mission ->
                          List.of(
                              mission.stage(), mission.request().from(), mission.request().to()))
                  .distinct())
          .hasSizeLessThan(2);
      assertThat(load.size() < 2 || unit.vehicle().kind() == UnitKind.BUS).isTrue();
    }
  }

  /** What a server knows that stores only the effects. It must match the engine's own views. */
  private static final class Mirror {
    private final Map<String, Object> standing = new HashMap<>();

    void hear(StateChange change) {
      for (Effect effect : change.effects()) {
        if (effect instanceof Effect.StatusChanged changed) {
          keep("status " + changed.status().facility(), changed.status(), true);
        } else if (effect instanceof Effect.ModeChanged changed) {
          keep(changed.activation().id(), changed.activation(), changed.activation().end() == null);
        } else if (effect instanceof Effect.DutyChanged changed) {
          keep(changed.duty().id(), changed.duty(), changed.duty().stage() == Duty.Stage.OPEN);
        } else if (effect instanceof Effect.RunChanged changed) {
          keep(changed.run().id(), changed.run(), !changed.run().legalSteps().isEmpty());
        } else if (effect instanceof Effect.MissionChanged changed) {
          keep(
              changed.mission().id(), changed.mission(), !changed.mission().legalSteps().isEmpty());
        } else if (effect instanceof Effect.BedCaseChanged changed) {
          keep(
              "bed " + changed.bedCase().id(),
              changed.bedCase(),
              !changed.bedCase().legalSteps().isEmpty());
        } else if (effect instanceof Effect.UnitChanged changed) {
          keep(changed.unit().id(), changed.unit(), true);
        }
      }
    }

    private void keep(String id, Object view, boolean open) {
      standing.compute(id, (key, old) -> open ? view : null);
    }

    void agreesWith(Running running) {
      Situation now = running.situation();
      Set<Object> views = new HashSet<>();
      List.of(
              now.facilities(),
              now.modes(),
              now.duties(),
              Views.runs(running.plan, running.state),
              Views.missions(running.plan, running.state),
              Views.bedCases(running.state),
              Views.units(running.state))
          .forEach(views::addAll);
      Set<Object> heard = new HashSet<>(standing.values());
      assertThat(views.stream().filter(view -> !heard.contains(view)))
          .as("changes with no effect")
          .isEmpty();
      assertThat(heard.stream().filter(view -> !views.contains(view)))
          .as("stale effects")
          .isEmpty();
    }
  }
}
