package headroom.server.cli.demo;

import headroom.profiles.PlanCodes;
import headroom.profiles.status.StatusDeclaration;
import headroom.rules.engine.Engine;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.StateChange;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import headroom.rules.view.Activation;
import headroom.rules.view.FacilityStatus;
import headroom.rules.view.Situation;
import headroom.subscriptions.handlers.plan.RunningPlan;
import java.time.Duration;
import java.util.List;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;

/** EDs that come under strain and recover, and the dispatcher who confirms what that proposes. */
final class StatusChanges implements Activity {

  /** About one ED in this many is not open. */
  private static final int STRAINED_ONE_IN = 3;

  /** A mode can last for hours and leave nothing to watch, so few declarations may trip one. */
  private static final int TRIPS_ONE_IN = 25;

  /** A proposal is left this long for a person to find. */
  private static final Duration LEFT_PROPOSED = Duration.ofMinutes(5);

  private static final List<String> CROWDING =
      List.of(
          "No monitored beds",
          "Holding admitted patients",
          "Waiting room full",
          "Short of nurses",
          "Several critical patients at once");

  private final SampleActors cast;
  private final VisitorWatch visitors;
  private final SeededDice dice;

  StatusChanges(SampleActors cast, VisitorWatch visitors, SeededDice dice) {
    this.cast = cast;
    this.visitors = visitors;
    this.dice = dice;
  }

  /** Brings an automatic mode to the brink, proposes any other, and confirms a rotation. */
  @Override
  public void begin(RunningPlan running) {
    Plan plan = running.plan();
    Situation before = situation(plan);
    if (!before.modes().isEmpty()
        || before.facilities().stream().anyMatch(status -> !isNormal(plan, status))) {
      return;
    }
    for (Mode mode : plan.modes().values()) {
      if (mode.when() instanceof Mode.Count count) {
        boolean proposed = mode.start() == Mode.Start.PROPOSED;
        dice.shuffled(eds(plan, true)).stream()
            .filter(ed -> count.among().contains(ed) && plan.facility(ed).groups().size() < 2)
            .limit(proposed ? count.atLeast() : count.atLeast() - 1)
            .forEach(ed -> declare(plan, ed, plan.status(count.statuses().get(0)), proposed));
      }
    }
    situation(plan).modes().stream()
        .filter(mode -> plan.mode(mode.mode()).routing().rotates())
        .forEach(mode -> confirm(plan, mode));
    for (int i = eds(plan, false).size(); i < plan.eds().size() / STRAINED_ONE_IN; i++) {
      strain(plan, false);
    }
  }

  @Override
  public void step(RunningPlan running) {
    Plan plan = running.plan();
    Situation situation = situation(plan);
    situation.modes().stream()
        .filter(
            mode ->
                mode.proposed() != null
                    && mode.proposed().plus(LEFT_PROPOSED).isBefore(situation.at()))
        .forEach(mode -> confirm(plan, mode));
    List<String> strained = eds(plan, false);
    if (strained.size() * STRAINED_ONE_IN > plan.eds().size() + dice.between(-2, 2)) {
      dice.any(strained)
          .ifPresent(ed -> declare(plan, ed, plan.normalStatus(), dice.oneIn(TRIPS_ONE_IN)));
    } else {
      strain(plan, dice.oneIn(TRIPS_ONE_IN));
    }
  }

  private void strain(Plan plan, boolean mayTrip) {
    List<Status> statuses =
        plan.statuses().values().stream()
            .filter(
                status ->
                    status.effective() != EffectiveStatus.OPEN
                        && status.effective() != EffectiveStatus.CLOSED
                        && status.services().isEmpty())
            .toList();
    dice.any(eds(plan, true))
        .ifPresent(
            ed -> dice.any(statuses).ifPresent(status -> declare(plan, ed, status, mayTrip)));
  }

  private void confirm(Plan plan, Activation mode) {
    if (mode.stage() == Activation.Stage.PROPOSED
        && plan.mode(mode.mode()).by().contains(Roles.DISPATCHER)) {
      cast.command(
          SampleActors.dispatch(plan),
          plan,
          actor -> new Command.StartMode(actor, mode.mode(), null, true));
    }
  }

  /** Asks the engine first, as a nurse's page does, and declares only what it would take. */
  private void declare(Plan plan, String ed, Status status, boolean mayTrip) {
    boolean normal = status.equals(plan.normalStatus());
    List<String> affects =
        status.requires().contains(Status.Field.AFFECTS) ? List.of("stroke", "ct") : List.of();
    String reason =
        dice.any(status.reasons())
            .orElse(normal ? null : affects.isEmpty() ? dice.pick(CROWDING) : "CT scanner down");
    String authorizedBy = normal ? null : "Administrator on call";
    var state = cast.current(plan).state();
    var command =
        new Command.Declare(Actor.hospital(ed), ed, status.code(), reason, authorizedBy, affects);
    if (Engine.apply(plan, state, command, state.clock()) instanceof StateChange change
        && (mayTrip || change.effects().stream().noneMatch(Effect.ModeChanged.class::isInstance))) {
      var coding = new Coding(PlanCodes.statuses(plan.id()), status.code(), status.display());
      var declaration =
          new StatusDeclaration(
              List.of(coding), null, reason, authorizedBy, affects, null, null, null);
      cast.create(
          SampleActors.hospital(ed),
          declaration
              .toObservation(ed)
              .setMethod(new CodeableConcept().setText(SampleActors.SIMULATED)));
    }
  }

  /** The EDs that no person is using, and that are, or are not, in the normal status. */
  private List<String> eds(Plan plan, boolean normal) {
    return situation(plan).facilities().stream()
        .filter(status -> isNormal(plan, status) == normal)
        .map(FacilityStatus::facility)
        .filter(id -> plan.facility(id).isEd() && !visitors.areAt(id))
        .toList();
  }

  private static boolean isNormal(Plan plan, FacilityStatus status) {
    return status.all().stream().allMatch(one -> one.status().equals(plan.normalStatus().code()));
  }

  private Situation situation(Plan plan) {
    return Views.situation(plan, cast.current(plan).state());
  }
}
