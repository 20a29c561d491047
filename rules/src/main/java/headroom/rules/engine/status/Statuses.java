package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Details;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets statuses: those declared, and those that modes and timers impose. */
public final class Statuses {
  private Statuses() {}

  /**
   * Makes a declaration that has passed its guards.
   *
   * @param note why a rule made it; absent if the facility did
   */
  static void declare(
      PlanTurn turn,
      SiteEntry site,
      @Nullable String service,
      Status status,
      Details details,
      @Nullable Instant end,
      @Nullable RuleReason note) {
    OwedUpdates.requireSituationReport(turn, site, service, status);
    for (Mode mode : turn.ledger.activeModes(turn.plan)) {
      String converted = mode.overrides().converts().get(status.code());
      if (converted != null && mode.overrides().appliesTo().contains(site.id)) {
        RuleReason why = conversion(turn, mode, status, converted);
        turn.warnings.add(why.reason());
        put(turn, site, service, turn.plan.status(converted), details, end, why);
        return;
      }
    }
    put(turn, site, service, status, details, end, note);
  }

  /** Clears and converts what the active modes forbid. Returns whether anything changed. */
  public static boolean override(PlanTurn turn) {
    boolean changed = false;
    List<Mode> active = turn.ledger.activeModes(turn.plan);
    for (SiteEntry site : turn.ledger.sites.values()) {
      for (Standing standing : site.standings) {
        changed |= override(turn, active, site, standing);
      }
    }
    return changed;
  }

  private static boolean override(
      PlanTurn turn, List<Mode> active, SiteEntry site, Standing standing) {
    Status status = turn.plan.status(standing.status());
    if (status.onlyDuring() != null && !turn.ledger.active(status.onlyDuring())) {
      reset(
          turn,
          site,
          standing,
          new RuleReason(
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
            new RuleReason(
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

  private static RuleReason conversion(PlanTurn turn, Mode mode, Status from, String to) {
    return new RuleReason(
        mode.rule(),
        from.display()
            + " became "
            + turn.plan.status(to).display()
            + " under "
            + mode.display()
            + ".");
  }

  /** Ends the statuses whose time is up, and begins the outages whose time has come. */
  public static void fireDeadlines(PlanTurn turn) {
    for (SiteEntry site : turn.ledger.sites.values()) {
      for (Standing standing : site.standings) {
        if (turn.due(standing.expires())) {
          Status status = turn.plan.status(standing.status());
          reset(
              turn,
              site,
              standing,
              new RuleReason(
                  status.rule(), status.display() + " expired at " + turn.time(turn.now) + "."));
        }
      }
      for (SiteEntry.Planned planned : site.planned) {
        if (turn.due(planned.outage().start())) {
          site.planned = Copies.removed(site.planned, planned::equals);
          Outages.begin(turn, site, planned);
        }
      }
    }
  }

  static void reset(PlanTurn turn, SiteEntry site, Standing standing, RuleReason why) {
    if (!Outages.uncover(turn, site, standing.service(), why)) {
      put(turn, site, standing.service(), turn.plan.normalStatus(), Details.NONE, null, why);
    }
  }

  private static void put(
      PlanTurn turn,
      SiteEntry site,
      @Nullable String service,
      Status status,
      Details details,
      @Nullable Instant end,
      @Nullable RuleReason note) {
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
            Copies.removed(site.standings, other -> Objects.equals(other.service(), service)));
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
            : new RuleReason(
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
