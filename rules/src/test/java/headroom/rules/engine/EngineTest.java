package headroom.rules.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import headroom.rules.PlanFiles;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.Refusal;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.language.Plans;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Verdict;
import headroom.rules.values.Position;
import headroom.rules.view.Activation;
import headroom.rules.view.Assignment;
import headroom.rules.view.Declaration;
import headroom.rules.view.Subject;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class EngineTest {
  private static final Actor DISPATCH = Actor.of(Roles.DISPATCHER);

  @Test
  void noEffectShowsTheDiversionThatARuleClearedAtOnce() {
    Running island = new Running("rhode-island");
    island.declare("kent", "diverting");
    List<Effect.StatusChanged> statuses =
        Running.effects(island.declare("newport", "diverting"), Effect.StatusChanged.class);
    assertThat(statuses)
        .extracting(changed -> changed.status().facility())
        .containsExactly("kent", "newport");
    assertThat(statuses)
        .allSatisfy(
            changed -> {
              assertThat(changed.status().effective()).isEqualTo(EffectiveStatus.OPEN);
              assertThat(changed.rewritten())
                  .extracting(Declaration::status)
                  .containsExactly("accepting");
              assertThat(changed.cause().rule()).isEqualTo("modes.all-accepting-south");
              assertThat(changed.cause().reason())
                  .contains("Kent Hospital and Newport Hospital show Diverting");
            });
  }

  @Test
  void afterDowntimeDeadlinesFireInOrderWithTheirDueTimes() {
    Running city = new Running("san-francisco");
    city.declare("zsfg", "diversion");
    city.pass(Duration.ofMinutes(5));
    city.declare("chinese", "diversion");
    assertThat(Engine.nextDeadline(city.state)).contains(Running.START.plus(Duration.ofHours(2)));
    assertThat(city.pass(Duration.ofDays(3)).effects())
        .extracting(effect -> Duration.between(Running.START, effect.cause().at()).toMinutes())
        .containsExactly(120L, 125L);
    assertThat(Engine.nextDeadline(city.state)).isEmpty();
  }

  @Test
  void theClockNeverRunsBack() {
    Running city = new Running("san-francisco");
    assertThat(city.pass(Duration.ofHours(-1)).state().clock()).isEqualTo(Running.START);
  }

  @Test
  void aCommonCodeIsTakenOnlyWhereItMapsToOneStatus() {
    Running ohio = new Running("central-ohio");
    assertThat(
            Running.effects(ohio.declare("grant", "diverting"), Effect.StatusChanged.class)
                .get(0)
                .status()
                .declared()
                .status())
        .isEqualTo("divert");
    Refusal refusal =
        ohio.refuse(
            new Command.Declare(
                Actor.hospital("grant"), "grant", "advisory", null, null, List.of()));
    assertThat(refusal.field()).isEqualTo("status");
    assertThat(refusal.message()).endsWith("high, high-star.");
  }

  @Test
  void theTransportPlanCanBeMadeAutomatic() {
    Running ohio =
        new Running(PlanFiles.edited("central-ohio", "start: proposed", "start: automatic"));
    List.of("grant", "riverside", "doctors").forEach(hospital -> ohio.declare(hospital, "divert"));
    assertThat(ohio.situation().modes())
        .extracting(Activation::stage)
        .containsExactly(Activation.Stage.ACTIVE);
  }

  @Test
  void approvingTheConfirmationStartsTheModeUnderTheProposalsId() {
    Running ohio = new Running("central-ohio");
    List.of("grant", "riverside", "doctors").forEach(hospital -> ohio.declare(hospital, "divert"));
    String proposal = ohio.situation().modes().get(0).id();
    Subject mode = new Subject(Subject.Kind.MODE, "transport-plan");
    assertThat(ohio.refuse(new Command.Approve(Actor.hospital("grant"), mode, null)).kind())
        .isEqualTo(Refusal.Kind.NOT_ALLOWED);
    ohio.run(new Command.Approve(DISPATCH, mode, null));
    assertThat(ohio.situation().modes())
        .singleElement()
        .matches(
            active -> active.id().equals(proposal) && active.stage() == Activation.Stage.ACTIVE);
  }

  @Test
  void anApproverBoundToAnotherHospitalDoesNotCount() {
    Running ohio = new Running("central-ohio");
    Subject pending =
        new Subject(
            Subject.Kind.PENDING,
            ohio.run(new Command.SetRatio(Actor.hospital("grant"), "grant", 2, null, true))
                .pending());
    Set<String> both = Set.of("nurse-manager", "medical-director");
    assertThat(
            ohio.refuse(
                    new Command.Approve(new Actor("other", both, Set.of("doctors")), pending, null))
                .kind())
        .isEqualTo(Refusal.Kind.NOT_ALLOWED);
    ohio.run(new Command.Approve(new Actor("own", both, Set.of("grant")), pending, null));
    assertThat(ohio.tally("grant").ratio()).isEqualTo(2);
  }

  @Test
  void standingDownDropsARequestToGoHigher() {
    Running running = new Running("johnson-county");
    running.startMode("phase-2");
    running.run(new Command.StartMode(DISPATCH, "phase-3", "Test", true));

    running.run(new Command.EndMode(DISPATCH, "phase-1", "Test"));

    assertThat(running.situation().pending()).isEmpty();
  }

  @Test
  void aChangeOfStatusDropsTheRequestThatCameBeforeIt() {
    Running running =
        new Running(
            Plans.load(
                Path.of(System.getProperty("headroom.root"), "plans/examples/time-budget.yaml")
                    .toString()));
    running.run(
        new Command.Declare(
            Actor.hospital("budget-north"),
            "budget-north",
            "closed",
            null,
            null,
            null,
            List.of(),
            null,
            null,
            null,
            true));
    running.declare("budget-north", "open");
    assertThat(running.situation().pending()).hasSize(1);

    running.declare("budget-north", "diversion");

    assertThat(running.situation().pending()).isEmpty();
  }

  @Test
  void aRequestThatNobodyApprovesLapses() {
    Running county = new Running("johnson-county");
    Command phase = new Command.StartMode(DISPATCH, "phase-3", null, true);
    assertThat(county.run(phase).pending()).isEqualTo(county.run(phase).pending());
    assertThat(county.situation().pending().get(0).missing())
        .containsExactly("medical-director", "agency-chiefs");
    county.pass(Duration.ofHours(24));
    assertThat(county.situation().pending()).isEmpty();
    assertThat(county.situation().duties()).isEmpty();
  }

  @Test
  void aResentRequestChangesNothingAndAnIllegalStepListsTheLegalOnes() {
    Running ohio = new Running("central-ohio");
    ohio.startMode("transport-plan");
    Position scene = ohio.plan.facility("grant").position();
    ohio.request("a", scene);
    assertThat(ohio.request("a", scene).effects()).isEmpty();
    assertThat(ohio.tally("grant").count()).isEqualTo(1);
    Refusal refusal = ohio.refuse(new RunCommand.TransferCare(DISPATCH, "a", null));
    assertThat(refusal.kind()).isEqualTo(Refusal.Kind.ILLEGAL_STEP);
    assertThat(refusal.legalSteps()).contains("accept", "depart", "arrive", "cancel");
  }

  @Test
  void aLapsedRunThatArrivesUsesNoSecondSlotAndItsOffloadIsTimed() {
    Running ohio = new Running("central-ohio");
    ohio.startMode("mass-casualty");
    ohio.request("a", ohio.plan.facility("grant").position());
    ohio.pass(Duration.ofHours(12));
    ohio.run(new RunCommand.Arrive(Actor.hospital("grant"), "a", "grant", null, null));
    assertThat(ohio.tally("grant").count()).isEqualTo(1);
    ohio.pass(Duration.ofMinutes(25));
    StateChange handover =
        ohio.run(new RunCommand.TransferCare(Actor.hospital("grant"), "a", null));
    assertThat(Running.effects(handover, Effect.RunChanged.class).get(0).run().offload())
        .contains(Duration.ofMinutes(25));
  }

  @Test
  void travelTimeIsLabelledAsAnEstimateUnlessTheCrewGaveIt() {
    Running island = new Running("rhode-island");
    Assignment assignment =
        Views.destination(
            island.plan,
            island.state,
            Patient.STABLE,
            new Position(41.40, -71.66),
            Map.of("westerly", 9));
    assertThat(assignment.destination())
        .isEqualTo(
            new Assignment.Option("westerly", "Westerly Hospital", 14.4, 9, false, Verdict.ACCEPT));
    assertThat(assignment.alternatives().get(0))
        .isEqualTo(
            new Assignment.Option(
                "south-county", "South County Hospital", 14.1, 19, true, Verdict.ACCEPT));
    assertThatThrownBy(
            () ->
                Views.destination(
                    island.plan,
                    island.state,
                    Patient.STABLE,
                    new Position(Double.NaN, 0),
                    Map.of()))
        .hasMessageContaining("latitude");
  }

  @Test
  void theStateStaysSmallOverAMonthOfNeglect() {
    Running island = new Running("rhode-island");
    for (int hour = 0; hour < 30 * 24; hour += 2) {
      island.request("run-" + hour, island.plan.facility("kent").position());
      island.declare("kent", hour % 4 == 0 ? "diverting" : "accepting");
      island.pass(Duration.ofHours(2));
    }
    assertThat(island.state.toJson().length()).isLessThan(60_000);
  }
}
