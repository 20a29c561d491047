package headroom.server.cli.demo;

import headroom.profiles.run.RunEncounter;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.RunCommand;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.values.Position;
import headroom.rules.view.Assignment;
import headroom.rules.view.Run;
import headroom.rules.view.Subject;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.Acuity;
import headroom.terminology.Canonical;
import headroom.terminology.Need;
import headroom.terminology.Systems;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Reference;

/** Ambulances that ask for a destination and go there. A run that a person opened is theirs. */
final class AmbulanceRuns implements Activity {

  private static final String PREFIX = "SIM-";

  /** Scenes lie some 3 km from an ED. */
  private static final double SCATTER_DEGREES = 0.03;

  /** An ED takes a patient over at one try in this many, so that offload times differ. */
  private static final int OFFLOAD_STEPS = 4;

  /** Time for a visitor to answer an alert first, and well short of its going to dispatch. */
  private static final Duration ALERT_RINGS = Duration.ofSeconds(45);

  private final SampleActors cast;
  private final VisitorWatch visitors;
  private final Store store;
  private final SeededDice dice;

  AmbulanceRuns(SampleActors cast, VisitorWatch visitors, Store store, SeededDice dice) {
    this.cast = cast;
    this.visitors = visitors;
    this.store = store;
    this.dice = dice;
  }

  @Override
  public void begin(RunningPlan running) {
    Plan plan = running.plan();
    for (int open = simulated(running).size(); open < usualRuns(plan); open++) {
      request(plan);
    }
    for (int i = 0; i < usualRuns(plan); i++) {
      step(cast.current(plan));
    }
  }

  @Override
  public void step(RunningPlan running) {
    List<Run> runs = simulated(running);
    runs.forEach(run -> answerAlert(running, run));
    if (runs.stream().filter(run -> run.reached() == null).count() < usualRuns(running.plan())
        && runs.size() < 2 * usualRuns(running.plan())) {
      request(running.plan());
    } else {
      dice.any(runs).ifPresent(run -> advance(running.plan(), run));
    }
  }

  private static int usualRuns(Plan plan) {
    return (plan.eds().size() + 1) / 2;
  }

  private List<Run> simulated(RunningPlan running) {
    return Views.runs(running.plan(), running.state()).stream()
        .filter(
            run ->
                store
                    .read(Encounter.class, run.id())
                    .flatMap(RunEncounter::number)
                    .filter(number -> number.startsWith(PREFIX))
                    .isPresent())
        .toList();
  }

  private void request(Plan plan) {
    Position near = dice.pick(plan.eds()).position();
    var scene = new Location();
    scene.setId("scene");
    scene
        .getPosition()
        .setLatitude(near.latitude() + dice.scatter(SCATTER_DEGREES))
        .setLongitude(near.longitude() + dice.scatter(SCATTER_DEGREES));
    boolean critical = dice.oneIn(6);
    var run =
        new Encounter()
            .setStatus(Encounter.EncounterStatus.INPROGRESS)
            .setClass_(new Coding(Systems.ACT_CODE, "FLD", null))
            .setPriority((critical ? Acuity.CRITICAL : Acuity.STABLE).concept());
    // Not from the dice: after a restart they would repeat a number, which would be a resend.
    run.addIdentifier()
        .setSystem(Canonical.of("sid", "run-number"))
        .setValue(PREFIX + UUID.randomUUID().toString().substring(0, 6));
    run.addContained(scene);
    run.addLocation().setLocation(new Reference("#scene"));
    run.addExtension(Canonical.structure("age"), new IntegerType(dice.between(6, 92)));
    if (critical) {
      run.addReasonCode(
          dice.pick(List.of(Need.STROKE, Need.STEMI, Need.MAJOR_TRAUMA, Need.RESPIRATORY_DISTRESS))
              .concept());
    }
    cast.create(SampleActors.holderOf(Roles.EMS, plan), run);
  }

  private void advance(Plan plan, Run run) {
    String crew = SampleActors.holderOf(Roles.EMS, plan);
    Assignment assignment = run.assignment();
    if (run.reached() != null) {
      if (dice.oneIn(OFFLOAD_STEPS) && !visitors.areAt(run.reached())) {
        cast.command(
            SampleActors.hospital(run.reached()),
            plan,
            actor -> new RunCommand.TransferCare(actor, run.id(), null));
      }
    } else if (assignment == null || assignment.destination() == null) {
      cast.command(crew, plan, actor -> new RunCommand.Cancel(actor, run.id(), "No ED is open"));
    } else if (!assignment.awaiting().isEmpty()) {
      cast.command(
          SampleActors.holderOf(assignment.awaiting().get(0), plan),
          plan,
          actor ->
              new Command.Approve(
                  actor, new Subject(Subject.Kind.RUN, run.id()), SampleActors.SIMULATED));
    } else if (run.step() == Run.Step.EN_ROUTE) {
      cast.command(crew, plan, actor -> new RunCommand.Arrive(actor, run.id(), null, null, null));
    } else if (run.step() == Run.Step.OFFERED && dice.oneIn(12)) {
      cast.command(
          crew,
          plan,
          actor ->
              new RunCommand.Decline(actor, run.id(), "The patient asks for another ED", null));
    } else if (run.step() == Run.Step.OFFERED) {
      cast.command(crew, plan, actor -> new RunCommand.Accept(actor, run.id()));
    } else {
      cast.command(crew, plan, actor -> new RunCommand.Depart(actor, run.id()));
    }
  }

  private void answerAlert(RunningPlan running, Run run) {
    Assignment.Option ed = run.assignment() == null ? null : run.assignment().destination();
    if (ed != null
        && run.patient().critical()
        && run.acknowledged() == null
        && run.reached() == null
        && Collections.min(run.times().values()).plus(ALERT_RINGS).isBefore(running.state().clock())
        && !visitors.areAt(ed.facility())) {
      cast.command(
          SampleActors.hospital(ed.facility()),
          running.plan(),
          actor -> new RunCommand.Acknowledge(actor, run.id()));
    }
  }
}
