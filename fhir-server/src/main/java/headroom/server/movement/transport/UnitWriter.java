package headroom.server.movement.transport;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.PlanMark;
import headroom.profiles.transport.UnitDevice;
import headroom.rules.engine.Views;
import headroom.rules.engine.core.Effect;
import headroom.rules.engine.core.command.Actor;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import headroom.server.access.Caller;
import headroom.server.diversion.plans.Actors;
import headroom.server.diversion.plans.PlanChoice;
import headroom.server.diversion.plans.ResendDetector;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.server.support.Secrets;
import headroom.subscriptions.FacilityDirectory;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.LockedPlan;
import headroom.subscriptions.handlers.plan.PlanRunner;
import headroom.subscriptions.handlers.transport.MissionHandler;
import headroom.subscriptions.handlers.transport.TransportRequests;
import headroom.subscriptions.handlers.transport.UnitHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.hl7.fhir.r4.model.Device;
import org.springframework.stereotype.Component;

/** Puts a Device on the unit board, and keeps what is known of it up to date. */
@Component
final class UnitWriter implements Writer<Device> {
  /** Leaves room in a 64-character id for a prefix and a suffix. */
  private static final int LONGEST_NAME = 40;

  /** Hexadecimal digits that set a unit apart from another of the same name. */
  private static final int SUFFIX_DIGITS = 8;

  private final PlanRunner runner;
  private final PlanChoice plans;
  private final ResendDetector resends;
  private final FacilityDirectory facilities;
  private final Store store;
  private final UnitHandler units;
  private final MissionHandler missions;

  UnitWriter(
      PlanRunner runner,
      PlanChoice plans,
      ResendDetector resends,
      FacilityDirectory facilities,
      Store store,
      UnitHandler units,
      MissionHandler missions) {
    this.runner = runner;
    this.plans = plans;
    this.resends = resends;
    this.facilities = facilities;
    this.store = store;
    this.units = units;
    this.missions = missions;
  }

  @Override
  public Class<Device> type() {
    return Device.class;
  }

  @Override
  public void resolve(Device device, Caller caller) {
    plans.mark(device, null, caller);
  }

  @Override
  public Written create(Device device, Caller caller) {
    String plan = PlanMark.of(device).orElseThrow();
    return runner.withTurn(
        plan,
        turn -> {
          if (!device.hasIdElement()) {
            // The board is shared: a unit that two coordinators post must not be booked twice.
            Optional<Device> earlier =
                resends.all(Device.class, plan, device.getIdentifier()).stream().findFirst();
            if (earlier.isPresent()) {
              return Written.existing(earlier.get());
            }
            device.setId(newId(device));
          }
          Device stored = register(turn, device, caller);
          resends.remember(stored, plan, device.getIdentifier());
          return Written.created(stored);
        });
  }

  @Override
  public Written update(Device seen, Device next, Caller caller) {
    String plan = PlanMark.of(seen).orElseThrow();
    if (!PlanMark.of(next).equals(Optional.of(plan))) {
      throw new InvalidResourceException(
          "Device.extension('plan')", "a unit stays in its plan, " + plan);
    }
    return runner.withTurn(
        plan,
        turn -> {
          Device stored = register(turn, next, caller);
          resends.remember(stored, plan, stored.getIdentifier());
          if (!UnitDevice.crew(seen).equals(UnitDevice.crew(stored))
              || !UnitDevice.name(seen).equals(UnitDevice.name(stored))) {
            var cause =
                new Effect.Cause(
                    turn.now(), "transport", "The unit has another crew or name.", caller.id());
            Views.missions(turn.plan(), turn.state()).stream()
                .filter(mission -> stored.getIdPart().equals(mission.unit()))
                .forEach(
                    mission -> missions.handle(turn, new Effect.MissionChanged(cause, mission)));
          }
          return Written.existing(stored);
        });
  }

  /** Registers the unit, and takes it into or out of service as its status says. */
  private Device register(LockedPlan turn, Device device, Caller caller) {
    String id = device.getIdPart();
    Actor actor = Actors.of(caller, turn.plan().id());
    Vehicle vehicle = TransportRequests.vehicle(UnitDevice.of(device, facilities::idOf));
    Unit.Availability before =
        unit(turn, id).map(Unit::status).orElse(Unit.Availability.DEMOBILIZED);
    boolean wasOut = before == Unit.Availability.OUT_OF_SERVICE;
    boolean out =
        device.hasStatus() ? device.getStatus() != Device.FHIRDeviceStatus.ACTIVE : wasOut;
    // News of a demobilized unit's whereabouts must not put it back to work.
    boolean unsaid = !device.hasStatus() && unit(turn, id).isPresent();
    if ((out || unsaid) && before == Unit.Availability.DEMOBILIZED) {
      throw new InvalidResourceException(
          "Device.status", "a unit joins the board, or returns to it, as active");
    }
    // In this order, no waiting request gets a unit that is leaving, or one as it used to be.
    List<Command> commands = new ArrayList<>();
    if (out && !wasOut) {
      commands.add(
          new TransportCommand.SetUnitStatus(
              actor,
              id,
              Unit.Availability.OUT_OF_SERVICE,
              device.hasStatusReason() ? device.getStatusReasonFirstRep().getText() : null));
    }
    commands.add(new TransportCommand.RegisterUnit(actor, id, vehicle));
    if (wasOut && !out) {
      commands.add(
          new TransportCommand.SetUnitStatus(actor, id, Unit.Availability.AVAILABLE, null));
    }
    commands.forEach(command -> turn.carryOut(turn.decide(command, UnitWriter::field), device));
    // The engine says nothing of a change that means nothing to it, such as a new name.
    return units.write(turn.plan(), unit(turn, id).orElseThrow(), device);
  }

  private static Optional<Unit> unit(LockedPlan turn, String id) {
    return Views.units(turn.state()).stream().filter(unit -> unit.id().equals(id)).findFirst();
  }

  private static String field(String name) {
    return switch (name) {
      case "kind" -> "Device.type";
      case "owner", "status", "id" -> "Device." + name;
      default -> "Device.extension('" + name + "')";
    };
  }

  /** The plan's reasons name a unit by its id, so the id is made from the name. */
  private String newId(Device device) {
    String name = UnitDevice.name(device).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
    String id =
        ("unit-" + name.substring(0, Math.min(name.length(), LONGEST_NAME)))
            .replaceAll("-+", "-")
            .replaceAll("-$", "");
    return store.read(Device.class, id).isEmpty()
        ? id
        : id + "-" + Secrets.random().substring(0, SUFFIX_DIGITS);
  }
}
