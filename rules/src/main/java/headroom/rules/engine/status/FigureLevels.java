package headroom.rules.engine.status;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.Band;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Keeps the figures that rules read, and sets the statuses that follow from them. */
public final class FigureLevels {
  private FigureLevels() {}

  public static void report(PlanTurn turn, Command.ReportFigures command) {
    Facility facility = Check.facility(turn.plan, "facility", command.facility());
    Check.role(
        command.actor(),
        List.of(
            Roles.HOSPITAL,
            Roles.DISPATCHER,
            Roles.COORDINATOR,
            Roles.HEALTH_DEPARTMENT,
            Roles.EXCHANGE),
        "figures",
        "report figures",
        facility.id());
    command.figures().forEach((figure, value) -> Check.range(figure, value, 0, Integer.MAX_VALUE));
    if (facility.hasStatus()) {
      Instant counted =
          command.counted() == null || command.counted().isAfter(turn.now)
              ? turn.now
              : command.counted().truncatedTo(ChronoUnit.MILLIS);
      keep(turn, turn.ledger.site(facility.id()), command.figures(), counted);
    }
  }

  /** Keeps those of some figures, just counted, that rules read. */
  public static void apply(PlanTurn turn, SiteEntry site, Map<String, Integer> figures) {
    keep(turn, site, figures, turn.now);
  }

  private static void keep(
      PlanTurn turn, SiteEntry site, Map<String, Integer> figures, Instant counted) {
    Map<String, Integer> read = new TreeMap<>(figures);
    read.keySet().retainAll(turn.plan.figuresRead());
    site.figures = Copies.putAll(site.figures, read);
    read.keySet().forEach(figure -> site.counted = Copies.put(site.counted, figure, counted));
    settle(turn, site, read.keySet());
  }

  /** Sets the levels that follow from the runs, and ends those whose count has gone stale. */
  public static void settle(PlanTurn turn) {
    if (turn.plan.statuses().values().stream().anyMatch(status -> status.band() != null)) {
      turn.ledger.sites.values().forEach(site -> settle(turn, site, Set.of()));
    }
  }

  /**
   * A level that a person declared, or that has expired or been cleared, waits for the next report.
   */
  private static void settle(PlanTurn turn, SiteEntry site, Set<String> reported) {
    for (Status level : turn.plan.statuses().values()) {
      Band band = level.band();
      if (band == null
          || StatusStack.isNormal(turn.plan, level)
          || !level.onlyAt().contains(site.id)) {
        continue;
      }
      boolean news = !Collections.disjoint(band.figures(), reported);
      Standing standing =
          site.standings.stream()
              .filter(one -> one.is(null, level.code()))
              .findFirst()
              .orElse(null);
      Double value = FigureReadings.of(turn.ledger, band, List.of(site)).value();
      if (value != null && band.contains(value)) {
        if (standing == null
            ? news || (isDerived(band) && mayBegin(turn, site, level))
            : news && level.limits().expiresAfter() != null) {
          Statuses.declare(
              turn,
              site,
              null,
              level,
              SiteEntry.Details.NONE,
              null,
              new RuleReason(
                  level.rule(), level.display() + ": " + FigureReadings.describe(band, value)),
              old -> true);
        }
      } else if (standing != null && (news || standing.note() != null)) {
        Statuses.end(
            turn,
            site,
            standing,
            new RuleReason(
                level.rule(),
                value == null
                    ? "The count behind " + level.display() + " is stale."
                    : "The figure has left the band of "
                        + level.display()
                        + ": "
                        + FigureReadings.describe(band, value)));
      }
    }
  }

  private static boolean isDerived(Band band) {
    return List.of(Band.WAITING, Band.LONGEST_WAIT, Band.INBOUND).contains(band.figure());
  }

  private static boolean mayBegin(PlanTurn turn, SiteEntry site, Status level) {
    return Statuses.forbidden(turn, site, level.code()).isEmpty()
        && Statuses.modesAt(turn, site).stream()
            .noneMatch(mode -> mode.overrides().converts().containsKey(level.code()))
        && level.limits().atMost() == null
        && level.limits().budget() == null;
  }
}
