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
 * Planned outages as they meet other statuses. An outage was declared before whatever stands when
 * it begins, so neither may erase the other: the stricter shows, and the other waits under it.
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
    var own =
        new Standing(
            service, status.code(), turn.now, planned.details(), outage.end(), null, List.of());
    site.covered = With.added(With.removed(site.covered, old -> turn.due(old.expires())), own);
    Optional<Standing> standing =
        site.standing(service).filter(old -> !old.status().equals(turn.plan.normalStatus().code()));
    if (standing.isPresent()
        && strictness(turn, standing.get()).compareTo(status.effective()) > 0) {
      turn.touch(
          site,
          new Why(
              status.rule(),
              status.display()
                  + " was planned from "
                  + turn.time(turn.now)
                  + ", but "
                  + turn.plan.status(standing.get().status()).display()
                  + " stands."));
      return;
    }
    standing.ifPresent(old -> site.covered = With.added(site.covered, old));
    show(
        turn,
        site,
        own,
        new Why(
            status.rule(), status.display() + ", as planned, from " + turn.time(turn.now) + "."));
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

  /** A declaration is the facility's latest word, and leaves nothing under it. */
  static void forget(SiteEntry site, @Nullable String service) {
    site.covered = With.removed(site.covered, old -> Objects.equals(old.service(), service));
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
        new Details(chosen.details().reason(), chosen.details().authorizedBy(), affects),
        end,
        why);
  }

  private static Effective strictness(Turn turn, Standing standing) {
    return turn.plan.status(standing.status()).effective();
  }
}
