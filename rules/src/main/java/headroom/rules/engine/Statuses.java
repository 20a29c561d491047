package headroom.rules.engine;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.SiteEntry.Details;
import headroom.rules.engine.SiteEntry.Standing;
import headroom.rules.plan.Band;
import headroom.rules.plan.Facility;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sets statuses: those declared, and those that modes, timers and figures impose. */
final class Statuses {
  private Statuses() {}

  /**
   * Makes a declaration that has passed its guards.
   *
   * @param note why a rule made it; absent if the facility did
   */
  static void declare(
      Turn turn,
      SiteEntry site,
      @Nullable String service,
      Status status,
      Details details,
      @Nullable Instant end,
      @Nullable Why note) {
    Updates.requireSituationReport(turn, site, service, status);
    for (Mode mode : turn.ledger.activeModes(turn.plan)) {
      String converted = mode.overrides().converts().get(status.code());
      if (converted != null && mode.overrides().appliesTo().contains(site.id)) {
        Why why = conversion(turn, mode, status, converted);
        turn.warnings.add(why.reason());
        put(turn, site, service, turn.plan.status(converted), details, end, why);
        return;
      }
    }
    put(turn, site, service, status, details, end, note);
  }

  /** Clears and converts what the active modes forbid. Returns whether anything changed. */
  static boolean override(Turn turn) {
    boolean changed = false;
    List<Mode> active = turn.ledger.activeModes(turn.plan);
    for (SiteEntry site : turn.ledger.sites.values()) {
      for (Standing standing : site.standings) {
        changed |= override(turn, active, site, standing);
      }
    }
    return changed;
  }

  private static boolean override(Turn turn, List<Mode> active, SiteEntry site, Standing standing) {
    Status status = turn.plan.status(standing.status());
    if (status.onlyDuring() != null && !turn.ledger.active(status.onlyDuring())) {
      reset(
          turn,
          site,
          standing,
          new Why(
              status.rule(),
              status.display()
                  + " ended with "
                  + turn.plan.mode(status.onlyDuring()).display()
                  + "."));
      return true;
    }
    for (Mode mode : active) {
      if (!mode.overrides().appliesTo().contains(site.id)) {
        continue;
      }
      if (mode.overrides().clears().contains(status.code())) {
        String cause = requireNonNull(turn.ledger.modes.get(mode.code())).reason;
        reset(
            turn,
            site,
            standing,
            new Why(
                mode.rule(),
                status.display() + " was cleared by " + mode.display() + ". " + cause));
        return true;
      }
      String converted = mode.overrides().converts().get(status.code());
      if (converted != null) {
        put(
            turn,
            site,
            standing.service(),
            turn.plan.status(converted),
            standing.details(),
            standing.expires(),
            conversion(turn, mode, status, converted));
        return true;
      }
    }
    return false;
  }

  private static Why conversion(Turn turn, Mode mode, Status from, String to) {
    return new Why(
        mode.rule(),
        from.display()
            + " became "
            + turn.plan.status(to).display()
            + " under "
            + mode.display()
            + ".");
  }

  /** Ends the statuses whose time is up, and begins the outages whose time has come. */
  static void fireDeadlines(Turn turn) {
    for (SiteEntry site : turn.ledger.sites.values()) {
      for (Standing standing : site.standings) {
        if (turn.due(standing.expires())) {
          Status status = turn.plan.status(standing.status());
          reset(
              turn,
              site,
              standing,
              new Why(
                  status.rule(), status.display() + " expired at " + turn.time(turn.now) + "."));
        }
      }
      for (SiteEntry.Planned planned : site.planned) {
        if (turn.due(planned.outage().start())) {
          site.planned = With.removed(site.planned, planned::equals);
          Outages.begin(turn, site, planned);
        }
      }
    }
  }

  static void reportFigures(Turn turn, Command.ReportFigures command) {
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
      applyFigures(turn, turn.ledger.site(facility.id()), command.figures());
      Answers.figuresReported(turn, facility.id(), command.figures());
    }
  }

  /**
   * Keeps the figures that rules read, and sets the level they imply unless another status stands.
   */
  static void applyFigures(Turn turn, SiteEntry site, Map<String, Integer> figures) {
    Map<String, Integer> read = new TreeMap<>(figures);
    read.keySet().retainAll(turn.plan.figuresRead());
    site.figures = With.putAll(site.figures, read);
    Status current = turn.plan.status(site.whole().status());
    boolean normal = current.code().equals(turn.plan.normalStatus().code());
    if (read.isEmpty() || (current.band() == null && !normal)) {
      return;
    }
    for (Status level : turn.plan.statuses().values()) {
      Band band = level.band();
      Double value = band == null ? null : Triggers.total(band, List.of(site));
      if (band != null
          && value != null
          && band.contains(value)
          && level.onlyAt().contains(site.id)) {
        if (!level.code().equals(current.code())) {
          declare(
              turn,
              site,
              null,
              level,
              Details.NONE,
              null,
              new Why(level.rule(), level.display() + ": " + Triggers.describe(band, value)));
        }
        return;
      }
    }
    if (current.band() != null
        && !normal
        && Triggers.total(current.band(), List.of(site)) != null) {
      reset(
          turn,
          site,
          site.whole(),
          new Why(current.rule(), "The figure has left the band of " + current.display() + "."));
    }
  }

  static void reset(Turn turn, SiteEntry site, Standing standing, Why why) {
    if (!Outages.uncover(turn, site, standing.service(), why)) {
      put(turn, site, standing.service(), turn.plan.normalStatus(), Details.NONE, null, why);
    }
  }

  private static void put(
      Turn turn,
      SiteEntry site,
      @Nullable String service,
      Status status,
      Details details,
      @Nullable Instant end,
      @Nullable Why note) {
    Standing old = site.standing(service).orElse(null);
    Instant since = turn.now;
    List<String> waivedBy = List.of();
    if (old != null && old.status().equals(status.code())) {
      since = old.since();
      waivedBy =
          old.details().affects().containsAll(details.affects()) ? old.waivedBy() : List.of();
    } else if (old != null) {
      TimeLimits.leave(turn, site, old);
    }
    List<Standing> standings =
        new ArrayList<>(
            With.removed(site.standings, other -> Objects.equals(other.service(), service)));
    if (service == null || !status.code().equals(turn.plan.normalStatus().code())) {
      Instant expires = TimeLimits.expiry(turn, site, service, status, since, end);
      standings.add(new Standing(service, status.code(), since, details, expires, note, waivedBy));
    }
    standings.sort(Comparator.comparing(standing -> Objects.toString(standing.service(), "")));
    site.standings = List.copyOf(standings);
    turn.touch(
        site,
        note != null
            ? note
            : new Why(
                status.rule(),
                turn.name(site.id)
                    + " declared "
                    + status.display()
                    + (service == null ? "" : " for " + service)
                    + "."));
    if (note != null) {
      turn.rewrote(site, service);
    }
    Waivers.settle(turn, site);
  }
}
