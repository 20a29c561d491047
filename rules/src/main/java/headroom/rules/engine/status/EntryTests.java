package headroom.rules.engine.status;

import static java.util.Objects.requireNonNull;

import headroom.rules.engine.core.PlanTurn;
import headroom.rules.engine.core.Refuse;
import headroom.rules.engine.core.state.SiteEntry;
import headroom.rules.plan.Band;
import headroom.rules.plan.Mode;
import headroom.rules.plan.Status;
import headroom.rules.values.Words;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What must hold before a status begins: the modes, the facility's figures, and how many others
 * show it.
 */
final class EntryTests {
  private EntryTests() {}

  /** Refuses a status that a mode, or another status, rules out. */
  static void checkAllowed(PlanTurn turn, SiteEntry site, Status status) {
    if (status.onlyDuring() != null && !turn.ledger.active(status.onlyDuring())) {
      throw Refuse.against(
          status.rule(),
          status.display()
              + " may be declared only during "
              + turn.plan.mode(status.onlyDuring()).display()
              + ".");
    }
    String refused = turn.name(site.id) + " may not declare " + status.display() + " during ";
    for (Mode mode : Statuses.modesAt(turn, site)) {
      if (mode.overrides().clears().contains(status.code())) {
        throw Refuse.against(
            mode.rule(),
            refused
                + mode.display()
                + " ("
                + mode.code()
                + ")"
                + until(turn, requireNonNull(turn.ledger.modes.get(mode.code())).scheduledEnd));
      }
    }
    Statuses.clearing(turn.plan, site, status.code())
        .ifPresent(
            standing -> {
              Status other = turn.plan.status(standing.status());
              throw Refuse.against(
                  other.rule(), refused + other.display() + until(turn, standing.expires()));
            });
  }

  private static String until(PlanTurn turn, @Nullable Instant end) {
    return end == null ? "." : ", which ends at " + turn.time(end) + ".";
  }

  static void checkFigures(PlanTurn turn, SiteEntry site, Status status) {
    for (Band band : status.entry().onlyIf()) {
      Double value = FigureReadings.of(turn.ledger, band, List.of(site)).value();
      if (value == null || !band.contains(value)) {
        breach(
            turn,
            status,
            status.display()
                + " is allowed only if "
                + band.words()
                + ". "
                + (value == null
                    ? "Report " + Words.all(band.figures()) + " first: there is no fresh count."
                    : "It is " + value.longValue() + "."));
      }
    }
  }

  static void checkRoom(PlanTurn turn, SiteEntry site, Status status) {
    full(turn, site, status).ifPresent(message -> breach(turn, status, message));
  }

  /** Why there is no room for one more facility in a status, if there is none. */
  static Optional<String> full(PlanTurn turn, SiteEntry site, Status status) {
    for (Status.Cap cap : status.entry().atOnce()) {
      List<String> others =
          cap.among().ids().stream()
              .filter(
                  id -> !id.equals(site.id) && turn.ledger.site(id).shows(List.of(status.code())))
              .toList();
      if (cap.among().contains(site.id)
          && others.size() >= cap.atMost()
          && !site.shows(List.of(status.code()))) {
        return Optional.of(
            "At most "
                + cap.atMost()
                + " among "
                + cap.among().label()
                + " may show "
                + status.display()
                + " at once, and "
                + turn.names(others)
                + (others.size() == 1 ? " does." : " do."));
      }
    }
    return Optional.empty();
  }

  static void breach(PlanTurn turn, Status status, String message) {
    if (!status.limits().warnOnly()) {
      throw Refuse.against(status.rule(), message);
    }
    turn.warnings.add(message);
  }
}
