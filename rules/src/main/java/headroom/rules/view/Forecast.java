package headroom.rules.view;

import headroom.rules.plan.CareLevel;
import java.util.List;

/**
 * The transport need that the units on the board do not meet.
 *
 * @param levels one line for each level of care, highest first
 * @param repatriation one line for each facility that has reported its census
 * @param spareSeats free seats left once every open request has one
 */
public record Forecast(List<Need> levels, List<Repatriation> repatriation, int spareSeats) {

  /**
   * The need at one level of care.
   *
   * @param patients those in requests that have no unit yet
   * @param unmet those of them whom no free unit could take
   */
  public record Need(CareLevel level, int patients, int freeSeats, int unmet) {}

  /** Patients expected to need a return trip. */
  public int returns() {
    return repatriation.stream().mapToInt(Repatriation::estimate).sum();
  }

  /** Seats still to be found, for open requests and expected returns together. */
  public int shortfall() {
    return levels.stream().mapToInt(Need::unmet).sum() + Math.max(0, returns() - spareSeats);
  }
}
