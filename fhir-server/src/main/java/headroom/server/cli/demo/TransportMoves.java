package headroom.server.cli.demo;

import static java.util.Objects.requireNonNull;

import headroom.profiles.transport.UnitDevice;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.UnitKind;
import headroom.rules.view.Mission;
import headroom.rules.view.Subject;
import headroom.rules.view.Unit;
import headroom.subscriptions.handlers.plan.RunningPlan;
import headroom.terminology.Canonical;
import headroom.terminology.TaskCode;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Task;
import org.hl7.fhir.r4.model.Type;

/** Units and the missions that they serve. A move that a person asked for is theirs. */
final class TransportMoves implements Activity {

  private static final int USUAL_MOVES = 5;

  private record Sample(String name, UnitKind kind, boolean dedicated) {}

  private static final List<Sample> FLEET =
      List.of(
          new Sample("Critical Care 1", UnitKind.SPECIALTY, true),
          new Sample("Critical Care 2", UnitKind.SPECIALTY, false),
          new Sample("Medic 11", UnitKind.EMERGENCY, true),
          new Sample("Medic 12", UnitKind.EMERGENCY, false),
          new Sample("Transport 21", UnitKind.NON_EMERGENCY, true),
          new Sample("Transport 22", UnitKind.NON_EMERGENCY, false),
          new Sample("Bus 31", UnitKind.BUS, true));

  private final SampleActors cast;
  private final SeededDice dice;

  /** The units that the simulation took out of service, and will bring back. */
  private final Set<String> brokenDown = new HashSet<>();

  TransportMoves(SampleActors cast, SeededDice dice) {
    this.cast = cast;
    this.dice = dice;
  }

  @Override
  public void begin(RunningPlan running) {
    Plan plan = running.plan();
    if (plan.transport() != null && Views.units(running.state()).isEmpty()) {
      FLEET.forEach(sample -> register(plan, sample));
      for (int i = 0; i < 3 * USUAL_MOVES; i++) {
        step(cast.current(plan));
      }
    }
  }

  @Override
  public void step(RunningPlan running) {
    Plan plan = running.plan();
    if (plan.transport() == null) {
      return;
    }
    List<Mission> missions =
        Views.missions(plan, running.state()).stream()
            .filter(mission -> SampleActors.SIMULATED.equals(mission.request().note()))
            .toList();
    Optional<Unit> broken =
        Views.units(running.state()).stream()
            .filter(
                unit ->
                    unit.status() == Unit.Availability.OUT_OF_SERVICE
                        && brokenDown.contains(unit.id()))
            .findFirst();
    if (broken.isPresent() && dice.oneIn(5)) {
      String unit = broken.get().id();
      brokenDown.remove(unit);
      cast.command(
          SampleActors.dispatch(plan),
          plan,
          actor ->
              new TransportCommand.SetUnitStatus(actor, unit, Unit.Availability.AVAILABLE, null));
    } else if (missions.size() < USUAL_MOVES) {
      request(plan);
    } else {
      advance(plan, dice.pick(missions));
    }
  }

  private void register(Plan plan, Sample sample) {
    var unit =
        new Device()
            .setType(new CodeableConcept(new Coding(UnitDevice.KINDS, sample.kind().code(), null)));
    unit.addDeviceName().setName(sample.name()).setType(Device.DeviceNameType.USERFRIENDLYNAME);
    unit.getOwner().setDisplay(sample.dedicated() ? "Sample Strike Team" : "Sample County EMS");
    unit.addExtension(Canonical.structure("dedicated"), new BooleanType(sample.dedicated()));
    unit.addExtension(Canonical.structure("minutes-away"), new IntegerType(dice.between(10, 50)));
    cast.create(SampleActors.dispatch(plan), unit);
  }

  private void request(Plan plan) {
    List<Facility> ends =
        dice.shuffled(plan.facilities().values().stream().filter(Facility::hasStatus).toList());
    String from = ends.get(0).id();
    CareLevel level = dice.pick(List.of(CareLevel.values()));
    ends.stream()
        .skip(1)
        .filter(Facility::isEd)
        .findFirst()
        .ifPresent(
            to -> {
              var task =
                  new Task()
                      .setStatus(Task.TaskStatus.REQUESTED)
                      .setIntent(Task.TaskIntent.ORDER)
                      .setCode(TaskCode.TRANSPORT_REQUEST.concept());
              task.setPriority(
                  level == CareLevel.CRITICAL_CARE
                      ? Task.TaskPriority.STAT
                      : Task.TaskPriority.ROUTINE);
              task.addNote().setText(SampleActors.SIMULATED);
              input(task, "from", new Reference("Location/" + from));
              input(task, "to", new Reference("Location/" + to.id()));
              input(task, "care-level", new CodeType(level.code()));
              input(
                  task,
                  "patients",
                  new IntegerType(
                      level == CareLevel.BLS && dice.oneIn(3) ? dice.between(4, 26) : 1));
              input(task, "within-minutes", new IntegerType(60 * dice.between(3, 12)));
              cast.create(SampleActors.hospital(from), task);
            });
  }

  private static void input(Task task, String code, Type value) {
    task.addInput()
        .setType(new CodeableConcept(new Coding(Canonical.codeSystem("movement"), code, null)))
        .setValue(value);
  }

  private void advance(Plan plan, Mission mission) {
    String desk = SampleActors.dispatch(plan);
    String id = mission.id();
    int reported =
        mission.progress() == null
            ? 0
            : List.of(Mission.Progress.values()).indexOf(mission.progress()) + 1;
    if (mission.stage() == Mission.Stage.REQUESTED) {
      cast.command(desk, plan, actor -> new TransportCommand.Verify(actor, id));
    } else if (mission.stage() == Mission.Stage.WAITING && dice.oneIn(4)) {
      cast.command(
          desk,
          plan,
          actor ->
              new TransportCommand.CancelMove(actor, id, "The hospital found its own vehicle"));
    } else if (mission.progress() == Mission.Progress.EN_ROUTE && dice.oneIn(12)) {
      String unit = requireNonNull(mission.unit());
      brokenDown.add(unit);
      cast.command(
          desk,
          plan,
          actor ->
              new TransportCommand.SetUnitStatus(
                  actor, unit, Unit.Availability.OUT_OF_SERVICE, "A flat tyre"));
    } else if (mission.stage() == Mission.Stage.AWAITING_APPROVAL) {
      cast.command(
          SampleActors.holderOf(requireNonNull(plan.transport()).approval(), plan),
          plan,
          actor ->
              new Command.Approve(
                  actor, new Subject(Subject.Kind.MISSION, id), SampleActors.SIMULATED));
    } else if (mission.stage() == Mission.Stage.ASSIGNMENT_PENDING) {
      cast.command(desk, plan, actor -> new TransportCommand.Dispatch(actor, id));
    } else if (mission.stage() == Mission.Stage.ASSIGNED
        && reported < Mission.Progress.values().length) {
      cast.command(
          desk,
          plan,
          actor ->
              new TransportCommand.ReportProgress(
                  actor, id, List.of(Mission.Progress.values()).get(reported)));
    } else if (mission.stage() == Mission.Stage.ASSIGNED) {
      cast.command(
          desk,
          plan,
          actor -> new TransportCommand.Complete(actor, id, Unit.Availability.AVAILABLE));
    }
  }
}
