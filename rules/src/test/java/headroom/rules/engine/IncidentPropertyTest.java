package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.IncidentCommand;
import headroom.rules.engine.core.state.PlanState;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.view.incident.Incident;
import headroom.rules.view.incident.Suggestion;
import headroom.rules.view.incident.Triage;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random incidents in each shipped plan, with the commander taking every suggestion. */
class IncidentPropertyTest {
  private static final Instant NOW = Instant.parse("2027-01-12T18:00:00Z");
  private static final Actor COMMANDER = Actor.of(Roles.DISPATCHER);

  private Plan plan;
  private PlanState state;

  @ParameterizedTest
  @MethodSource("headroom.rules.language.Plans#shippedNames")
  void capacityAddsUpAndNoImmediateCasualtyIsSentPastRoomToSomewhereWorse(String name) {
    plan = Plans.shipped(name);
    for (int seed = 0; seed < 5; seed++) {
      play(new Random(seed));
    }
  }

  private void play(Random random) {
    state = Engine.start(plan, NOW).state();
    Position near = plan.eds().get(random.nextInt(plan.eds().size())).position();
    run(
        new IncidentCommand.OpenIncident(
            COMMANDER,
            "i",
            "Crash",
            new Position(near.latitude() + random.nextGaussian() / 30, near.longitude()),
            false,
            List.of(),
            null));
    Map<String, Integer> left = new HashMap<>();
    for (Incident.Ed ed : Views.incidents(plan, state).get(0).eds()) {
      if (random.nextInt(4) > 0) {
        left.put(ed.facility(), random.nextInt(4));
        run(
            new Command.Answer(
                COMMANDER,
                ed.poll(),
                null,
                Map.of(
                    "immediate",
                    left.get(ed.facility()).toString(),
                    "delayed",
                    "0",
                    "minor",
                    "0")));
      }
    }
    List<String> ladder = plan.ladder(plan.need("major-trauma"), false);
    for (int number = 0; number < 20; number++) {
      String tag = "T" + number;
      run(
          new IncidentCommand.RecordCasualty(
              COMMANDER, "i", tag, Triage.IMMEDIATE, 40, List.of(), null));
      List<Suggestion> ranked = Views.suggestions(plan, state, "i", tag);
      Suggestion best = ranked.get(0);
      assertThat(best.suitable()).isTrue();
      for (Suggestion other : ranked) {
        assertThat(other.remaining()).isEqualTo(left.get(other.facility()));
        boolean hasRoom =
            other.suitable()
                && left.getOrDefault(other.facility(), 0) > 0
                && !other.reason().contains("other patients");
        if (hasRoom && rung(ladder, other) <= rung(ladder, best)) {
          assertThat(other.minutes())
              .as("%s, before %s", best, other)
              .isGreaterThanOrEqualTo(best.minutes());
        }
        if (hasRoom && rung(ladder, other) < ladder.size() && other.minutes() < 60) {
          assertThat(rung(ladder, best)).as("%s, before %s", best, other).isLessThan(ladder.size());
        }
      }
      StateChange sent =
          run(new IncidentCommand.SendCasualty(COMMANDER, "i", tag, best.facility(), null, null));
      left.computeIfPresent(best.facility(), (ed, room) -> room - 1);
      assertThat(
              sent.warnings().stream().anyMatch(warning -> warning.contains("over its capacity")))
          .isEqualTo(left.getOrDefault(best.facility(), 0) < 0);
      if (random.nextBoolean()) {
        run(new IncidentCommand.ReceiveCasualty(COMMANDER, "i", tag, null));
      }
    }
  }

  private int rung(List<String> ladder, Suggestion ed) {
    return (int)
        ladder.stream()
            .takeWhile(capability -> !plan.facility(ed.facility()).can(capability))
            .count();
  }

  private StateChange run(Command command) {
    StateChange change = (StateChange) Engine.apply(plan, state, command, NOW);
    state = change.state();
    return change;
  }
}
