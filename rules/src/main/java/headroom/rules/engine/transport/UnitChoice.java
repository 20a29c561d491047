package headroom.rules.engine.transport;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Transport;
import headroom.rules.plan.UnitKind;
import headroom.rules.values.Words;
import headroom.rules.view.Move;
import headroom.rules.view.Unit;
import headroom.rules.view.Vehicle;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Picks the unit for a move: dedicated ones first, then by tier, then one that needs no approval,
 * then the soonest.
 */
final class UnitChoice {
  /**
   * A pair that is booked together, such as a mother and her newborn, is parted only by the
   * coordinator.
   */
  private static final int SMALLEST_SPLIT = 3;

  private UnitChoice() {}

  /** A unit that could serve, with its place in the order of choice. */
  record Match(UnitEntry unit, int tier, boolean needsApproval, int minutes) {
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

  private static final Comparator<Match> DEDICATED =
      Comparator.comparing(match -> !match.unit().vehicle().dedicated());
  private static final Comparator<Match> ORDER =
      DEDICATED
          .thenComparingInt(Match::tier)
          .thenComparing(Match::needsApproval)
          .thenComparingInt(Match::minutes);

  /** The best of some units that has room for all and can come in time. */
  static Optional<Match> best(
      Plan plan, PlanLedger ledger, Collection<UnitEntry> units, MissionEntry mission) {
    return inTime(plan, ledger, units, mission)
        .filter(match -> fits(match.unit().vehicle(), mission.move(), 0))
        .min(ORDER);
  }

  /** For a group that no unit in service could hold, the free one that takes most of it. */
  static Optional<Match> forPart(Plan plan, PlanLedger ledger, MissionEntry mission) {
    Move move = mission.move();
    boolean tooLarge =
        move.patients() >= SMALLEST_SPLIT
            && ledger.units.values().stream()
                .noneMatch(
                    unit ->
                        (unit.status == Unit.Availability.AVAILABLE
                                || unit.status == Unit.Availability.COMMITTED)
                            && !mission.excluded.contains(unit.id)
                            && fits(unit.vehicle(), move, 0));
    return !tooLarge
        ? Optional.empty()
        : inTime(plan, ledger, ledger.units.values(), mission)
            .min(
                DEDICATED
                    .thenComparingInt(match -> -match.unit().vehicle().seats())
                    .thenComparing(ORDER));
  }

  /** The free unit with room for all that is nearest, however far that is. */
  static Optional<Match> nearest(Plan plan, PlanLedger ledger, MissionEntry mission) {
    return free(plan, ledger, ledger.units.values(), mission)
        .filter(match -> fits(match.unit().vehicle(), mission.move(), 0))
        .min(Comparator.comparingInt(Match::minutes));
  }

  /** A patient who is stranded on the road takes a unit from any distance. */
  private static Stream<Match> inTime(
      Plan plan, PlanLedger ledger, Collection<UnitEntry> units, MissionEntry mission) {
    Move move = mission.move();
    long frame =
        move.withinMinutes()
            + (move.pickupAt() == null
                ? 0
                : Math.max(0, Duration.between(ledger.clock, move.pickupAt()).toMinutes()));
    return free(plan, ledger, units, mission)
        .filter(match -> match.minutes() <= frame || mission.strandedOn != null);
  }

  private static Stream<Match> free(
      Plan plan, PlanLedger ledger, Collection<UnitEntry> units, MissionEntry mission) {
    Move move = mission.move();
    List<Transport.Tiers> all = requireNonNull(plan.transport()).tiers();
    // No entry can name a facility outside the plan, so the last, which is the most general,
    // applies.
    List<List<Transport.Source>> tiers =
        all.stream()
            .filter(
                order ->
                    order.from().contains(move.from())
                        || (move.isOutside(move.from()) && order.equals(all.get(all.size() - 1))))
            .findFirst()
            .map(Transport.Tiers::order)
            .orElse(List.of());
    return units.stream()
        .filter(
            unit ->
                unit.status == Unit.Availability.AVAILABLE
                    && !mission.excluded.contains(unit.id)
                    && unit.vehicle().level().compareTo(move.level()) >= 0)
        .flatMap(
            unit ->
                Stream.ofNullable(minutes(plan, unit.vehicle(), move))
                    .map(
                        minutes ->
                            new Match(
                                unit,
                                tier(tiers, unit.vehicle(), move),
                                unit.needsApproval(ledger),
                                minutes)))
        .filter(match -> match.tier() >= 0);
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

  /** How long the vehicle needs to reach the pickup; unknown if that has no position. */
  static @Nullable Integer minutes(Plan plan, Vehicle vehicle, Move move) {
    return vehicle.minutesAway() != null
        ? vehicle.minutesAway()
        : move.place(plan, move.from()).minutesFrom(plan, vehicle.position());
  }
}
