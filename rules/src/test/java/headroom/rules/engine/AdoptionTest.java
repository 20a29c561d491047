package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.rules.PlanFiles;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.language.Plans;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Activation;
import headroom.rules.view.Duty;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdoptionTest {
  private final Running ohio = new Running("central-ohio");

  @Test
  void theSameVersionChangesNothing() {
    ohio.declare("grant", "divert");
    ohio.startMode("transport-plan");
    ohio.request("a", ohio.plan.facility("grant").position());
    String before = ohio.state.toJson();
    assertThat(((StateChange) ohio.adopt(ohio.plan)).effects()).isEmpty();
    assertThat(ohio.state.toJson()).isEqualTo(before);
  }

  @Test
  void aVersionThatWouldStrandStateIsRefusedWithEachReason() {
    ohio.declare("grant", "high");
    ohio.startMode("mass-casualty");
    ohio.request("a", ohio.plan.facility("doctors").position());
    Plan next =
        Plans.parse(
            "next.yaml",
            ohio.plan
                .text()
                .replace("  mass-casualty:", "  disaster:")
                .replace("  doctors:", "  doctors-west:")
                .replaceAll("\\bhigh\\b(?!-)", "busy"));
    assertThat(((Refusal) ohio.adopt(next)).message())
        .contains("grant shows high", "mode mass-casualty is active", "doctors has open runs");
  }

  @Test
  void aFacilityThatGoesLosesItsDutiesAndANewOneGainsThem() {
    ohio.adopt(PlanFiles.edited("central-ohio", "  doctors:", "  doctors-west:"));
    assertThat(ohio.situation().duties())
        .extracting(Duty::facility)
        .contains("doctors-west")
        .doesNotContain("doctors");
  }

  @Test
  void aLowerThresholdActsAtOnce() {
    ohio.declare("grant", "divert");
    ohio.adopt(PlanFiles.edited("central-ohio", "at-least: 3", "at-least: 1"));
    assertThat(ohio.situation().modes())
        .extracting(Activation::stage)
        .containsExactly(Activation.Stage.PROPOSED);
  }

  @Test
  void aLowerRatioWaitsForTheRotationToEnd() {
    ohio.startMode("transport-plan");
    ohio.adopt(PlanFiles.edited("central-ohio", "ratio: 4", "ratio: 3"));
    assertThat(ohio.tally("grant").ratio()).isEqualTo(4);
    ohio.run(new Command.EndMode(Actor.of(Roles.DISPATCHER), "transport-plan", "Quiet"));
    assertThat(ohio.tally("grant").ratio()).isEqualTo(3);
  }

  @Test
  void aModeWhoseNewEndHasPassedEndsNow() {
    Running city = new Running("san-francisco");
    List.of("zsfg", "chinese", "kaiser-sf", "ucsf-hyde")
        .forEach(hospital -> city.declare(hospital, "diversion"));
    city.pass(Duration.ofHours(2));
    StateChange change =
        (StateChange) city.adopt(PlanFiles.edited("san-francisco", "after: 4h", "after: 1h"));
    assertThat(city.situation().modes()).isEmpty();
    assertThat(change.effects())
        .isNotEmpty()
        .allMatch(effect -> effect.cause().at().equals(city.state.clock()));
  }

  @Test
  void anotherPlanIsNoVersion() {
    assertThat(((Refusal) ohio.adopt(Plans.shipped("rhode-island"))).field()).isEqualTo("plan");
  }
}
