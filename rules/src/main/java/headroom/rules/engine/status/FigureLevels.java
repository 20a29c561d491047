package headroom.rules.engine.status;

import headroom.rules.engine.core.Check;
import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.command.Command;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Details;
import headroom.rules.plan.Band;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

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
      apply(turn, turn.ledger.site(facility.id()), command.figures());
    }
  }

  /**
   * Keeps the figures that rules read, and sets the level they imply unless another status stands.
   */
  public static void apply(PlanTurn turn, SiteEntry site, Map<String, Integer> figures) {
    Map<String, Integer> read = new TreeMap<>(figures);
    read.keySet().retainAll(turn.plan.figuresRead());
    site.figures = Copies.putAll(site.figures, read);
    Status current = turn.plan.status(site.whole().status());
    boolean normal = current.code().equals(turn.plan.normalStatus().code());
    if (read.isEmpty() || (current.band() == null && !normal)) {
      return;
    }
    for (Status level : turn.plan.statuses().values()) {
      Band band = level.band();
      Double value = band == null ? null : total(band, List.of(site));
      if (band != null
          && value != null
          && band.contains(value)
          && level.onlyAt().contains(site.id)) {
        if (!level.code().equals(current.code())) {
          Statuses.declare(
              turn,
              site,
              null,
              level,
              Details.NONE,
              null,
              new RuleReason(level.rule(), level.display() + ": " + describe(band, value)));
        }
        return;
      }
    }
    if (current.band() != null && !normal && total(current.band(), List.of(site)) != null) {
      Statuses.reset(
          turn,
          site,
          site.whole(),
          new RuleReason(
              current.rule(), "The figure has left the band of " + current.display() + "."));
    }
  }

  /** A figure summed over the facilities that have reported it; absent if none has. */
  public static @Nullable Double total(Band band, List<SiteEntry> sites) {
    List<SiteEntry> reporting =
        sites.stream().filter(site -> site.figures.keySet().containsAll(band.figures())).toList();
    if (reporting.isEmpty()) {
      return null;
    }
    double total = sum(reporting, band.figure());
    if (band.percentOf() == null) {
      return total;
    }
    double whole = sum(reporting, band.percentOf());
    return whole == 0 ? null : (Double) (100 * total / whole);
  }

  private static double sum(List<SiteEntry> sites, String figure) {
    return sites.stream().mapToDouble(site -> site.figures.getOrDefault(figure, 0)).sum();
  }

  public static String describe(Band band, double value) {
    return band.figure()
        + " is "
        + (long) value
        + (band.percentOf() == null ? "" : "% of " + band.percentOf())
        + ".";
  }
}
