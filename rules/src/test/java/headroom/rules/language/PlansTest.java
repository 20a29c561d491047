package headroom.rules.language;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.engine.Actor;
import headroom.rules.engine.Change;
import headroom.rules.engine.Engine;
import headroom.rules.engine.RunCommand;
import headroom.rules.engine.State;
import headroom.rules.engine.Views;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Plan;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PlansTest {
  static List<String> shipped() {
    return Plans.shippedNames();
  }

  @ParameterizedTest
  @MethodSource("shipped")
  void everyShippedPlanLoadsAndStarts(String name) {
    Plan plan = Plans.shipped(name);
    assertThat(plan.id()).isEqualTo(name);
    assertThat(PlainWords.of(plan)).isNotEmpty();
    State s = Engine.start(plan, Instant.parse("2027-01-01T00:00:00Z")).state();
    s = Engine.advance(plan, s, Instant.parse("2027-01-02T00:00:00Z")).state();
    s =
        ((Change)
                Engine.apply(
                    plan,
                    s,
                    new RunCommand.RequestDestination(
                        Actor.of("ems"),
                        "r",
                        Patient.STABLE,
                        plan.eds().get(0).position(),
                        Map.of()),
                    s.clock()))
            .state();
    assertThat(Views.situation(plan, State.fromJson(s.toJson())))
        .isEqualTo(Views.situation(plan, s));
    assertThat(Views.runs(plan, State.fromJson(s.toJson()))).isEqualTo(Views.runs(plan, s));
  }
}
