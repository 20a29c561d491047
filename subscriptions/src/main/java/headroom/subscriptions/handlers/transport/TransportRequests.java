package headroom.subscriptions.handlers.transport;

import static java.util.Objects.requireNonNullElse;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.transport.BedInputs;
import headroom.profiles.transport.TransportRequest;
import headroom.profiles.transport.UnitDevice;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.UnitKind;
import headroom.rules.values.Coded;
import headroom.rules.values.Position;
import headroom.rules.view.Move;
import headroom.rules.view.Place;
import headroom.rules.view.Vehicle;
import headroom.rules.view.placement.BedRequest;
import java.util.List;

/** Turns what a Task or a Device says into what the engine asks for. */
public final class TransportRequests {
  private TransportRequests() {}

  /** {@code outside} has those of the two ends that are not in the plan. */
  public static Move move(TransportRequest request, List<Place> outside) {
    return new Move(
        request.from(),
        request.to(),
        request.patients(),
        request.careLevel() == null
            ? CareLevel.BLS
            : code(CareLevel.class, request.careLevel(), "Task.input('care-level')"),
        request.withinMinutes(),
        request.returnTrip(),
        request.federal(),
        request.note(),
        code(Move.Priority.class, request.priority(), "Task.priority"),
        request.pickupAt(),
        request.tag(),
        outside);
  }

  public static BedRequest bed(BedInputs inputs, Place from) {
    return new BedRequest(
        from,
        inputs.bed().code(),
        inputs.age(),
        inputs.needs(),
        inputs.prefers(),
        code(CareLevel.class, inputs.careLevel(), "care-level"),
        code(Move.Priority.class, inputs.priority(), "priority"),
        requireNonNullElse(inputs.withinMinutes(), BedRequest.USUAL_MINUTES),
        inputs.tag(),
        inputs.note());
  }

  public static Vehicle vehicle(UnitDevice unit) {
    UnitKind kind = code(UnitKind.class, unit.kind(), "Device.type");
    return new Vehicle(
        kind,
        unit.provider(),
        unit.dedicated(),
        requireNonNullElse(unit.seats(), Vehicle.usualSeats(kind)),
        unit.careLevel() == null
            ? Vehicle.usualLevel(kind)
            : code(CareLevel.class, unit.careLevel(), "Device.extension('care-level')"),
        unit.minutesAway(),
        unit.latitude() == null || unit.longitude() == null
            ? null
            : new Position(unit.latitude(), unit.longitude()));
  }

  /** The constant for a client's code, or a 422 that lists the codes. */
  public static <E extends Enum<E> & Coded> E code(Class<E> type, String code, String field) {
    return Coded.find(type, code)
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    field, "'" + code + "' is not known; use one of " + Coded.codes(type)));
  }
}
