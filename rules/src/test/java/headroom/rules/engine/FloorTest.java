package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.audit.FloorCheck;
import headroom.rules.language.Plans;
import headroom.rules.plan.Capability;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Urgency;
import headroom.rules.values.Position;
import headroom.rules.view.Assignment;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The floor holds for any patient, in any plan, whatever has happened. Run more seeds with {@code
 * -Dseeds=N}.
 */
class FloorTest {
  private static final int SEEDS = Integer.getInteger("seeds", 2);

  @ParameterizedTest
  @MethodSource("headroom.rules.PlanFiles#all")
  void holdsAfterRandomCommands(Path file) {
    Plan plan = Plans.load(file.toString());
    for (int seed = 0; seed < SEEDS; seed++) {
      sweep(plan, seed);
    }
  }

  @Test
  void holdsWhereverTheCapabilitiesAre() {
    List<String> codes = List.copyOf(Capability.BUILT_IN.keySet());
    for (int seed = 0; seed < 5 * SEEDS; seed++) {
      Random random = new Random(seed);
      String text =
          Pattern.compile("(can: \\[[^]]*], )?assumed: \\[[^]]*]")
              .matcher(Plans.shipped("central-ohio").text())
              .replaceAll(
                  match ->
                      "can: " + codes.stream().filter(code -> random.nextInt(6) == 0).toList());
      sweep(Plans.parse("shuffled.yaml", text), seed);
    }
  }

  private static void sweep(Plan plan, int seed) {
    Running running = new Running(plan);
    RandomCommands commands = new RandomCommands(seed);
    Random random = new Random(seed);
    for (int i = 0; i < 300; i++) {
      running.pass(commands.pause());
      running.attempt(commands.next(plan, running.state));
      Position door = plan.eds().get(random.nextInt(plan.eds().size())).position();
      Position scene =
          new Position(
              door.latitude() + 0.05 * random.nextGaussian(),
              door.longitude() + 0.05 * random.nextGaussian());
      Patient patient = commands.patient(plan);
      Assignment answer = Views.destination(plan, running.state, patient, scene, Map.of());
      try {
        check(running, patient, scene, answer);
      } catch (AssertionError e) {
        throw new AssertionError(
            "Seed " + seed + ", step " + i + ": " + patient + " got " + answer, e);
      }
    }
  }

  private static void check(Running running, Patient patient, Position scene, Assignment answer) {
    if (patient.massCasualty() || answer.destination() == null) {
      return;
    }
    Facility ed = running.plan.facility(answer.destination().facility());
    if (patient.transfer()) {
      assertThat(ed.id()).isEqualTo(patient.prefers());
      return;
    }
    FloorCheck floor = new FloorCheck(running.plan, running.state, patient, scene);
    if (floor.patient().timeCritical()) {
      assertThat(floor.fitter(ed)).isEmpty();
      assertThat(answer.basis()).isNotEqualTo(Assignment.Basis.ROTATION);
    }
    if (floor.patient().urgency() == Urgency.IMMEDIATE) {
      assertThat(floor.detour(ed)).isLessThanOrEqualTo(FloorCheck.ARREST_DETOUR_MINUTES);
    }
    if (patient.age() == null) {
      assertThat(answer.assumptions())
          .anyMatch(sentence -> sentence.startsWith("No age was given"));
    } else if (patient.age() >= 18) {
      assertThat(floor.patient().child()).isFalse();
    }
  }
}
