package headroom.rules.engine;

import headroom.rules.engine.SiteEntry.Details;
import headroom.rules.engine.SiteEntry.Standing;
import headroom.rules.plan.Effective;
import headroom.rules.plan.Patient;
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

  static void begin(Turn turn, SiteEntry site, SiteEntry.Planned planned) {
    FacilityStatus.Outage outage = planned.outage();
    String service = outage.service();
    Status status = turn.plan.status(outage.status());
    try {
      TimeLimits.check(turn, site, service, status);
    } catch (RefusedException breach) {
      turn.touch(
          site, new Why(status.rule(), "The planned outage did not begin. " + breach.getMessage()));
      return;
    }
    Standing failure =
        site.standing(service)
            .filter(old -> isFailure(turn.plan.status(old.status())))
            .orElse(null);
    Why begins =
        new Why(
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
      site.covered = With.added(With.removed(site.covered, old -> turn.due(old.expires())), own);
      if (status.effective().compareTo(strictness(turn, failure)) >= 0) {
        site.covered = With.added(site.covered, failure);
        show(turn, site, own, begins);
        return;
      }
    }
    turn.touch(
        site,
        new Why(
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
  static boolean uncover(Turn turn, SiteEntry site, @Nullable String service, Why ended) {
    site.covered = With.removed(site.covered, old -> turn.due(old.expires()));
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
                new Why(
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
        With.removed(
            site.covered,
            old ->
                Objects.equals(old.service(), service)
                    && (!repeat || old.status().equals(status.code())));
  }

  /** Shows a covered status. Two failures of one kind show as one, until either of them ends. */
  private static void show(Turn turn, SiteEntry site, Standing chosen, Why why) {
    List<Standing> alike =
        site.covered.stream()
            .filter(
                old ->
                    Objects.equals(old.service(), chosen.service())
                        && old.status().equals(chosen.status()))
            .toList();
    List<String> affects =
        Patient.NEEDS.stream()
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
        With.removed(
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

  private static Effective strictness(Turn turn, Standing standing) {
    return turn.plan.status(standing.status()).effective();
  }
}
