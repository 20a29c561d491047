package headroom.rules.engine.transport;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Transport;
import headroom.rules.plan.UnitKind;
import headroom.rules.plan.Words;
import headroom.rules.view.Move;
import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Picks the unit for a move: dedicated ones first, then by tier, then the soonest. */
final class UnitChoice {
  private UnitChoice() {}

  /** A unit that could serve, with its place in the order of choice. */
  record Match(UnitEntry unit, int tier, int minutes) {
    String reason() {
      return "Unit "
          + unit.id
          + " is the first choice: "
          + (unit.vehicle().dedicated() ? "dedicated" : "not dedicated")
          + ", tier "
          + (tier + 1)
          + " ("
          + unit.vehicle().kind().code()
          + "), "
          + Words.count(minutes, "minute")
          + " away.";
    }
  }

  static Optional<Match> best(Plan plan, Collection<UnitEntry> units, MissionEntry mission) {
    Move move = mission.move();
    List<List<Transport.Source>> tiers =
        requireNonNull(plan.transport()).tiers().stream()
            .filter(order -> order.from().contains(move.from()))
            .findFirst()
            .map(Transport.Tiers::order)
            .orElse(List.of());
    return units.stream()
        .filter(
            unit ->
                unit.status == Unit.Availability.AVAILABLE
                    && !mission.excluded.contains(unit.id)
                    && fits(unit.vehicle(), move, 0))
        .map(
            unit ->
                new Match(
                    unit, tier(tiers, unit.vehicle(), move), minutes(plan, unit.vehicle(), move)))
        .filter(match -> match.tier() >= 0 && match.minutes() <= move.withinMinutes())
        .min(
            Comparator.comparing((Match match) -> !match.unit().vehicle().dedicated())
                .thenComparingInt(Match::tier)
                .thenComparingInt(Match::minutes));
  }

  /** Whether a vehicle with so many seats taken has the room and the level of care. */
  static boolean fits(Vehicle vehicle, Move move, int taken) {
    return vehicle.seats() - taken >= move.patients()
        && vehicle.level().compareTo(move.level()) >= 0;
  }

  private static int tier(List<List<Transport.Source>> tiers, Vehicle vehicle, Move move) {
    return IntStream.range(0, tiers.size())
        .filter(tier -> tiers.get(tier).stream().anyMatch(source -> is(source, vehicle, move)))
        .findFirst()
        .orElse(-1);
  }

  private static boolean is(Transport.Source source, Vehicle vehicle, Move move) {
    UnitKind kind = vehicle.kind();
    return switch (source) {
      case SENDER_SPECIALTY -> kind == UnitKind.SPECIALTY && move.from().equals(vehicle.owner());
      case RECEIVER_SPECIALTY -> kind == UnitKind.SPECIALTY && move.to().equals(vehicle.owner());
      case SPECIALTY -> kind == UnitKind.SPECIALTY;
      case NON_EMERGENCY -> kind == UnitKind.NON_EMERGENCY;
      case BUS -> kind == UnitKind.BUS;
      case EMERGENCY -> kind == UnitKind.EMERGENCY;
    };
  }

  private static int minutes(Plan plan, Vehicle vehicle, Move move) {
    if (vehicle.minutesAway() != null) {
      return vehicle.minutesAway();
    }
    double kilometres =
        requireNonNull(vehicle.position()).kilometresTo(plan.facility(move.from()).position());
    return (int) Math.ceil(plan.destinations().travel().minutes(kilometres));
  }
}
