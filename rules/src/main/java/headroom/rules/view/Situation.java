package headroom.rules.view;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The whole present state of a plan.
 *
 * @param at the instant up to which deadlines have fired
 * @param facilities every facility that has a status
 * @param modes those proposed or active
 * @param duties those open
 * @param unconfirmed notices that still await a confirmation of receipt
 * @param inbound the number of runs on their way, for each ED that has any
 */
public record Situation(
    String plan,
    Instant at,
    List<FacilityStatus> facilities,
    List<Activation> modes,
    List<Threshold> thresholds,
    List<Duty> duties,
    List<Pending> pending,
    List<Notice> unconfirmed,
    List<Tally> rotation,
    Map<String, Integer> inbound,
    @Nullable Instant nextRollCall) {

  /**
   * How near a mode is to its trigger.
   *
   * @param among the group, in plain words
   * @param value how many facilities count now, or the figure's total rounded down
   * @param threshold the value at which the mode trips
   * @param counted the facilities that count now
   */
  public record Threshold(
      String mode, String display, String among, int value, int threshold, List<String> counted) {}

  /** A command that waits for approvals. */
  public record Pending(
      String id,
      String description,
      String requestedBy,
      Instant requested,
      List<String> approved,
      List<String> missing) {}
}
