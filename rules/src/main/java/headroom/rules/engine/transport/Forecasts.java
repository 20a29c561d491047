package headroom.rules.engine.transport;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.command.TransportCommand;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.MissionEntry;
import headroom.rules.engine.core.state.PlanLedger;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.UnitEntry;
import headroom.rules.plan.CareLevel;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.view.Forecast;
import headroom.rules.view.Move;
import headroom.rules.view.Repatriation;
import headroom.rules.view.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Looks ahead: requests that no unit can serve, and patients who will need taking back. */
public final class Forecasts {
  /** Far above any facility's census. */
  private static final int CENSUS_LIMIT = 1_000_000;

  private Forecasts() {}

  public static void reportCensus(PlanTurn turn, TransportCommand.ReportCensus command) {
    Facility facility = Check.withStatus(turn.plan, "facility", command.facility());
    Check.role(
        command.actor(),
        List.of(Roles.COORDINATOR, Roles.HOSPITAL),
        Missions.RULE,
        "report a census",
        facility.id());
    Check.range("admitted", command.admitted(), 0, CENSUS_LIMIT);
    Check.range("present", command.present(), 0, command.admitted());
    Check.range("brought", command.brought(), 0, command.admitted());
    turn.ledger.site(facility.id()).census =
        new SiteEntry.Census(command.admitted(), command.present(), command.brought());
  }

  /**
   * Matches every request that has no unit, as if all were verified now, and counts what is left.
   */
  public static Forecast of(Plan plan, PlanLedger ledger) {
    List<UnitEntry> free =
        ledger.units.values().stream()
            .filter(unit -> unit.status == Unit.Availability.AVAILABLE)
            .toList();
    List<UnitEntry> spare = new ArrayList<>(free);
    Map<CareLevel, Integer> patients = new EnumMap<>(CareLevel.class);
    Map<CareLevel, Integer> unmet = new EnumMap<>(CareLevel.class);
    for (MissionEntry mission :
        ledger.missions.values().stream().sorted(MoveQueue.ORDER).toList()) {
      if (mission.unit == null) {
        Move move = mission.move();
        patients.merge(move.level(), move.patients(), Integer::sum);
        UnitChoice.best(plan, ledger, spare, mission)
            .ifPresentOrElse(
                match -> spare.remove(match.unit()),
                () -> unmet.merge(move.level(), move.patients(), Integer::sum));
      }
    }
    List<Forecast.Need> levels =
        Arrays.stream(CareLevel.values())
            .sorted(Comparator.reverseOrder())
            .map(
                level ->
                    new Forecast.Need(
                        level,
                        patients.getOrDefault(level, 0),
                        seats(Copies.removed(free, unit -> unit.vehicle().level() != level)),
                        unmet.getOrDefault(level, 0)))
            .toList();
    List<Repatriation> returns = new ArrayList<>();
    for (SiteEntry site : ledger.sites.values()) {
      SiteEntry.Census census = site.census;
      if (census != null) {
        returns.add(
            new Repatriation(
                site.id,
                Objects.requireNonNullElse(census.brought(), site.brought),
                census.admitted(),
                census.present(),
                plan.returnTeam(site.id)));
      }
    }
    return new Forecast(levels, List.copyOf(returns), seats(spare));
  }

  private static int seats(List<UnitEntry> units) {
    return units.stream().mapToInt(unit -> unit.vehicle().seats()).sum();
  }
}
