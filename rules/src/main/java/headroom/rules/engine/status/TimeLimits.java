package headroom.rules.engine.status;

import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.state.Copies;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.engine.core.state.SiteEntry.Stretch;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Status;
import headroom.rules.values.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Timers, rests and budgets: how long a status may last, and when it may begin again. */
final class TimeLimits {
  private TimeLimits() {}

  /** Refuses, or warns of, a new stretch that would break the rest or the budget. */
  static void check(PlanTurn turn, SiteEntry site, @Nullable String service, Status status) {
    if (site.stands(service, status.code())) {
      return;
    }
    Status.Limits limits = status.limits();
    List<Stretch> past = past(site, service, status);
    if (limits.rest() != null && !past.isEmpty()) {
      Instant rested = past.get(past.size() - 1).end().plus(limits.rest());
      if (rested.isAfter(turn.now)) {
        breach(
            turn,
            status,
            "needs a gap of " + Words.duration(limits.rest()) + " after the last",
            rested);
      }
    }
    Status.Budget budget = limits.budget();
    if (budget != null) {
      Predicate<Instant> spent = start -> exceeds(budget, past, start, start.plusMillis(1));
      if (spent.test(turn.now)) {
        breach(
            turn,
            status,
            "is limited to "
                + Words.duration(budget.atMost())
                + " in any "
                + Words.duration(budget.inAny()),
            first(turn.now, budget.inAny(), spent.negate()));
      }
    }
  }

  private static void breach(PlanTurn turn, Status status, String limit, Instant allowed) {
    EntryTests.breach(
        turn,
        status,
        status.display() + " " + limit + ". It is next allowed at " + turn.time(allowed) + ".");
  }

  /** Whether a new end is later than that of the status that it repeats. */
  static boolean outlasts(@Nullable Instant expires, SiteEntry.Standing repeated) {
    return repeated.expires() != null && (expires == null || expires.isAfter(repeated.expires()));
  }

  /** When a stretch that began at {@code since}, and is declared again now, must end. */
  static @Nullable Instant expiry(
      PlanTurn turn,
      SiteEntry site,
      @Nullable String service,
      Status status,
      Instant since,
      @Nullable Instant end) {
    Status.Limits limits = status.limits();
    List<Instant> ends = new ArrayList<>();
    if (end != null) {
      ends.add(end);
    }
    if (limits.expiresAfter() != null) {
      ends.add(turn.now.plus(limits.expiresAfter()));
    }
    if (limits.atMost() != null) {
      ends.add(since.plus(limits.atMost()));
    }
    Status.Budget budget = limits.budget();
    if (budget != null && !limits.warnOnly()) {
      List<Stretch> past = past(site, service, status);
      ends.add(first(since, budget.atMost(), at -> exceeds(budget, past, since, at.plusMillis(1))));
    }
    return ends.isEmpty() ? null : Collections.min(ends);
  }

  /** Remembers a stretch that ends now, and forgets those that no limit can still see. */
  static void leave(PlanTurn turn, SiteEntry site, SiteEntry.Standing standing) {
    Stretch ended = new Stretch(standing.service(), standing.status(), standing.since(), turn.now);
    site.stretches =
        Copies.removed(
            Copies.added(site.stretches, ended),
            stretch ->
                stretch.start().equals(stretch.end())
                    || turn.due(stretch.end().plus(memory(turn.plan, stretch))));
  }

  private static Duration memory(Plan plan, Stretch stretch) {
    Status status = plan.statuses().get(stretch.status());
    if (status == null) {
      return Duration.ZERO;
    }
    Duration rest = Objects.requireNonNullElse(status.limits().rest(), Duration.ZERO);
    Status.Budget budget = status.limits().budget();
    return budget == null || budget.inAny().compareTo(rest) < 0 ? rest : budget.inAny();
  }

  private static List<Stretch> past(SiteEntry site, @Nullable String service, Status status) {
    return site.stretches.stream()
        .filter(
            stretch ->
                stretch.status().equals(status.code())
                    && Objects.equals(stretch.service(), service))
        .toList();
  }

  /** Whether a stretch from start to end overdraws the window that closes with it. */
  private static boolean exceeds(
      Status.Budget budget, List<Stretch> past, Instant start, Instant end) {
    Instant opens = end.minus(budget.inAny());
    Duration used = Duration.between(start, end);
    for (Stretch stretch : past) {
      if (stretch.end().isAfter(opens)) {
        used =
            used.plus(
                Duration.between(
                    stretch.start().isAfter(opens) ? stretch.start() : opens, stretch.end()));
      }
    }
    return used.compareTo(budget.atMost()) > 0;
  }

  /**
   * Bisects for the first millisecond of a span at which a test holds, given that it then keeps
   * holding.
   */
  private static Instant first(Instant from, Duration span, Predicate<Instant> test) {
    long low = 0;
    long high = span.toMillis();
    while (low < high) {
      long middle = (low + high) / 2;
      if (test.test(from.plusMillis(middle))) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return from.plusMillis(low);
  }
}
