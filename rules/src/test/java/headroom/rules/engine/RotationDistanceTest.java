package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.view.Run;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Measures the rotation against a blind round-robin with the same ratios, and prints the table. */
class RotationDistanceTest {
  private static final int ROUNDS = 50;
  private static final int PATIENTS = 56 * ROUNDS;
  private static final long SEED = 1;
  private static final double KM_PER_DEGREE = 111.2;

  private final Running ohio = new Running("central-ohio");

  /** One blind round: each pass goes down the list of EDs that still have a slot. */
  private final List<Facility> round =
      IntStream.range(0, 4)
          .boxed()
          .flatMap(pass -> ohio.plan.eds().stream().filter(ed -> ed.ratio() > pass))
          .toList();

  @Test
  void scenesSpreadAroundTheCentre() {
    Position centre = ohio.plan.facility("grant").position();
    measure("Around the centre", random -> scatter(random, centre, 10));
  }

  @Test
  void scenesNearEachEdInProportionToItsRatio() {
    measure(
        "Near each ED, by ratio",
        random -> scatter(random, round.get(random.nextInt(round.size())).position(), 3));
  }

  private void measure(String label, Function<Random, Position> scenes) {
    ohio.startMode("transport-plan");
    Random random = new Random(SEED);
    double[] ours = new double[PATIENTS];
    double[] blind = new double[PATIENTS];
    double[] nearest = new double[PATIENTS];
    for (int i = 0; i < PATIENTS; i++) {
      Position scene = scenes.apply(random);
      Run run = Running.effects(ohio.request("r", scene), Effect.RunChanged.class).get(0).run();
      ohio.run(new RunCommand.Arrive(Actor.of(Roles.EMS), "r", null, null, null));
      ohio.run(new RunCommand.TransferCare(Actor.of(Roles.EMS), "r", null));
      ours[i] =
          scene.kilometresTo(
              ohio.plan.facility(run.assignment().destination().facility()).position());
      blind[i] = scene.kilometresTo(round.get(i % round.size()).position());
      nearest[i] =
          round.stream().mapToDouble(ed -> scene.kilometresTo(ed.position())).min().orElseThrow();
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %s |%n",
        label,
        summary(ours),
        summary(blind),
        summary(nearest));
    assertThat(ohio.situation().rotation())
        .allMatch(tally -> tally.count() == ROUNDS * tally.ratio());
    assertThat(mean(ours)).isLessThan(0.6 * mean(blind));
  }

  private static Position scatter(Random random, Position centre, double sigmaKm) {
    double degrees = sigmaKm / KM_PER_DEGREE;
    return new Position(
        centre.latitude() + random.nextGaussian() * degrees,
        centre.longitude()
            + random.nextGaussian() * degrees / Math.cos(Math.toRadians(centre.latitude())));
  }

  private static String summary(double[] kilometres) {
    return String.format(
        Locale.ROOT,
        "%.1f (%.1f)",
        mean(kilometres),
        Arrays.stream(kilometres).sorted().toArray()[PATIENTS * 95 / 100]);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }
}
