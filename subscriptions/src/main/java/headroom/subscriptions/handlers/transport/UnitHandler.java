package headroom.subscriptions.handlers.transport;

import static java.util.Objects.requireNonNull;

import headroom.profiles.Audience;
import headroom.profiles.Parts;
import headroom.profiles.PlanMark;
import headroom.profiles.run.TaskDetails;
import headroom.profiles.transport.UnitDevice;
import headroom.rules.engine.core.Effect;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Unit;
import headroom.subscriptions.Store;
import headroom.subscriptions.handlers.plan.EffectHandler;
import headroom.subscriptions.handlers.plan.LockedPlan;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.Reference;

/** Keeps a Device for each unit on the board. */
public final class UnitHandler implements EffectHandler {
  private final Store store;

  public UnitHandler(Store store) {
    this.store = store;
  }

  @Override
  public void handle(LockedPlan turn, Effect effect) {
    if (effect instanceof Effect.UnitChanged change) {
      Unit unit = change.unit();
      Device device =
          turn.origin()
              .filter(origin -> origin instanceof Device && unit.id().equals(origin.getIdPart()))
              .map(Device.class::cast)
              .or(() -> store.read(Device.class, unit.id()))
              .orElseGet(
                  () ->
                      new Device()
                          .setType(
                              TaskDetails.concept(UnitDevice.KINDS, unit.vehicle().kind().code())));
      write(turn.plan(), unit, device);
    }
  }

  /** Stores the client's Device with what the plan knows of its unit. */
  public Device write(Plan plan, Unit unit, Device device) {
    device.setId(unit.id());
    device.setStatus(
        switch (unit.status()) {
          case AVAILABLE, COMMITTED -> Device.FHIRDeviceStatus.ACTIVE;
          case OUT_OF_SERVICE, DEMOBILIZED -> Device.FHIRDeviceStatus.INACTIVE;
        });
    PlanMark.set(device, plan.id());
    device.getExtension().removeIf(extension -> UnitDevice.STATE.equals(extension.getUrl()));
    if (unit.lastStop() != null && unit.vehicle().position() != null) {
      UnitDevice.place(
          device, unit.vehicle().position().latitude(), unit.vehicle().position().longitude());
    }
    Parts state =
        Parts.of(device.addExtension().setUrl(UnitDevice.STATE))
            .code("status", unit.status().code())
            .number("seats", unit.vehicle().seats())
            .code("care-level", unit.vehicle().level().code())
            .text("last-stop", unit.lastStop())
            .number("allowance", unit.allowance())
            .flag("provider-approved", unit.providerApproved());
    unit.missions().forEach(mission -> state.add("mission", new Reference("Task/" + mission)));

    Set<String> audience = new HashSet<>();
    Stream.of(Roles.COORDINATOR, Roles.DISPATCHER, requireNonNull(plan.transport()).approval())
        .forEach(role -> audience.add(Audience.role(role, plan.id())));
    UnitDevice.crew(device).forEach(login -> audience.add(Audience.login(login)));
    if (device.getOwner().hasReference()) {
      audience.add(Audience.facility(device.getOwner().getReferenceElement().getIdPart()));
    }
    Audience.set(device, audience);
    return store.put(device);
  }
}
