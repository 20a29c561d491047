package headroom.rules.engine.status;

import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Standing;
import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statuses that stand side by side at one facility: which replaces which, and which shows. */
public final class StatusStack {
  private StatusStack() {}

  /**
   * Whether a new status takes the place of one that stands. The normal status replaces all that
   * were declared for its service. Any other replaces only its own party's word on the same matter:
   * a failure, a category of patients and a figure's level are each a matter of their own.
   */
  static boolean replaces(
      Plan plan, @Nullable String service, Status status, List<String> affects, Standing old) {
    Status stood = plan.status(old.status());
    if (!Objects.equals(service, old.service())) {
      return false;
    }
    if (isNormal(plan, status) || isNormal(plan, stood)) {
      return !isLevel(plan, old) || isNormal(plan, stood);
    }
    if (status.band() != null || stood.band() != null) {
      return status.band() != null
          && stood.band() != null
          && status.band().measure().equals(stood.band().measure());
    }
    if (status.code().equals(stood.code())) {
      List<String> affected = old.details().affects();
      return status.effective() != EffectiveStatus.LIMITED
          || affects.isEmpty()
          || affected.isEmpty()
          || !Collections.disjoint(affects, affected);
    }
    return !standsApart(status)
        && !standsApart(stood)
        && status.sharesPartyWith(stood)
        && status.patients().equals(stood.patients());
  }

  private static boolean standsApart(Status status) {
    return status.stacks() || status.effective() == EffectiveStatus.LIMITED;
  }

  static boolean isNormal(Plan plan, Status status) {
    return status.code().equals(plan.normalStatus().code());
  }

  /** Whether a figure set it, so that only a figure ends it. */
  static boolean isLevel(Plan plan, Standing standing) {
    return standing.note() != null && plan.status(standing.status()).band() != null;
  }

  /** The statuses that stand, less the normal one. */
  static List<Standing> special(Plan plan, SiteEntry site) {
    return Copies.removed(site.standings, one -> isNormal(plan, plan.status(one.status())));
  }

  /** Ends some statuses and adds others, in one step. */
  static void change(PlanTurn turn, SiteEntry site, List<Standing> ended, List<Standing> added) {
    List<Standing> next =
        Stream.concat(site.standings.stream().filter(one -> !ended.contains(one)), added.stream())
            .toList();
    ended.stream()
        .filter(old -> next.stream().noneMatch(one -> one.is(old.service(), old.status())))
        .forEach(old -> TimeLimits.leave(turn, site, old));
    site.standings = next;
    order(turn.plan, site, turn.now);
    Waivers.settle(turn, site);
  }

  /**
   * Puts the whole ED's statuses first, and the strictest first. The normal one stays only if the
   * whole ED has no other.
   */
  public static void order(Plan plan, SiteEntry site, Instant now) {
    List<Standing> all = new ArrayList<>(special(plan, site));
    if (all.stream().allMatch(one -> one.service() != null)) {
      all.add(
          site.standings.stream()
              .filter(one -> one.is(null, plan.normalStatus().code()))
              .reduce((earlier, later) -> later)
              .orElseGet(() -> Standing.normal(plan, now)));
    }
    all.sort(
        Comparator.comparing((Standing one) -> Objects.toString(one.service(), ""))
            .thenComparing(
                one -> weight(plan.status(one.status()), null), Comparator.reverseOrder())
            .thenComparing(one -> isLevel(plan, one))
            .thenComparing(Standing::since, Comparator.reverseOrder()));
    site.standings = List.copyOf(all);
  }

  /**
   * What a status makes of the whole ED: one for a service or for some patients makes it limited at
   * most.
   */
  static EffectiveStatus weight(Status status, @Nullable String service) {
    return (service != null || !status.isForAll())
            && status.effective().compareTo(EffectiveStatus.LIMITED) > 0
        ? EffectiveStatus.LIMITED
        : status.effective();
  }

  /** The codes of all that stand, the one that turns most patients away first. */
  public static List<String> codes(Plan plan, SiteEntry site) {
    List<Standing> special = special(plan, site);
    return (special.isEmpty() ? site.standings : special)
        .stream()
            .sorted(
                Comparator.comparing(
                    one -> weight(plan.status(one.status()), one.service()),
                    Comparator.reverseOrder()))
            .map(Standing::status)
            .distinct()
            .toList();
  }
}
