package headroom.rules.engine.status;

import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.RefusedException;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.RuleReason;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Details;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Status;
import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Planned outages as they meet other statuses. A failure, which is a limited or closed status, is a
 * fact that no schedule may erase: of two, the stricter shows and the other waits under it. Any
 * other status gives way to a failure, and does not return.
 */
final class Outages {
  private Outages() {}

  static void begin(PlanTurn turn, SiteEntry site, SiteEntry.Planned planned) {
    FacilityStatus.Outage outage = planned.outage();
    String service = outage.service();
    Status status = turn.plan.status(outage.status());
    try {
      TimeLimits.check(turn, site, service, status);
    } catch (RefusedException breach) {
      turn.touch(
          site,
          new RuleReason(
              status.rule(), "The planned outage did not begin. " + breach.getMessage()));
      return;
    }
    Standing failure =
        site.standing(service)
            .filter(old -> isFailure(turn.plan.status(old.status())))
            .orElse(null);
    RuleReason begins =
        new RuleReason(
            status.rule(), status.display() + ", as planned, from " + turn.time(turn.now) + ".");
    if (failure == null) {
      Statuses.declare(turn, site, service, status, planned.details(), outage.end(), begins);
      return;
    }
    if (isFailure(status)) {
      Instant expires = TimeLimits.expiry(turn, site, service, status, turn.now, outage.end());
      var own =
          new Standing(
              service, status.code(), turn.now, planned.details(), expires, null, List.of());
      site.covered =
          Copies.added(Copies.removed(site.covered, old -> turn.due(old.expires())), own);
      if (status.effective().compareTo(strictness(turn, failure)) >= 0) {
        site.covered = Copies.added(site.covered, failure);
        show(turn, site, own, begins);
        return;
      }
    }
    turn.touch(
        site,
        new RuleReason(
            status.rule(),
            status.display()
                + " was planned from "
                + turn.time(turn.now)
                + ", but "
                + turn.plan.status(failure.status()).display()
                + " stands."));
  }

  /** A level that a figure sets is none: the next report decides it afresh. */
  private static boolean isFailure(Status status) {
    return status.isFailure() && status.band() == null;
  }

  /** Brings back the strictest status that lay under one that has ended, and tells if any did. */
  static boolean uncover(
      PlanTurn turn, SiteEntry site, @Nullable String service, RuleReason ended) {
    site.covered = Copies.removed(site.covered, old -> turn.due(old.expires()));
    Optional<Standing> next =
        site.covered.stream()
            .filter(old -> Objects.equals(old.service(), service))
            .max(Comparator.comparing(old -> strictness(turn, old)));
    next.ifPresent(
        old ->
            show(
                turn,
                site,
                old,
                new RuleReason(
                    ended.rule(),
                    ended.reason()
                        + " "
                        + turn.plan.status(old.status()).display()
                        + " still stands.")));
    return next.isPresent();
  }

  /**
   * A new status is the facility's last word. A repeat speaks only of the status that it repeats.
   */
  static void declared(SiteEntry site, @Nullable String service, Status status, boolean repeat) {
    site.covered =
        Copies.removed(
            site.covered,
            old ->
                Objects.equals(old.service(), service)
                    && (!repeat || old.status().equals(status.code())));
  }

  /** Shows a covered status. Two failures of one kind show as one, until either of them ends. */
  private static void show(PlanTurn turn, SiteEntry site, Standing chosen, RuleReason why) {
    List<Standing> alike =
        site.covered.stream()
            .filter(
                old ->
                    Objects.equals(old.service(), chosen.service())
                        && old.status().equals(chosen.status()))
            .toList();
    List<String> affects =
        turn.plan.needCodes().stream()
            .filter(need -> alike.stream().anyMatch(one -> one.details().affects().contains(need)))
            .toList();
    Instant end =
        alike.stream()
            .map(Standing::expires)
            .filter(Objects::nonNull)
            .min(Comparator.naturalOrder())
            .orElse(null);
    Status status = turn.plan.status(chosen.status());
    // Those that last beyond this showing stay covered, and so return after it.
    site.covered =
        Copies.removed(
            site.covered, old -> alike.contains(old) && Objects.equals(old.expires(), end));
    Statuses.declare(
        turn,
        site,
        chosen.service(),
        status,
        new Details(
            chosen.details().reason(),
            chosen.details().authorizedBy(),
            affects,
            chosen.details().declaration()),
        end,
        why);
  }

  private static EffectiveStatus strictness(PlanTurn turn, Standing standing) {
    return turn.plan.status(standing.status()).effective();
  }
}
