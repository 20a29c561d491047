package headroom.rules.plan;

import headroom.rules.values.Coded;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How arranged moves are matched to vehicles.
 *
 * @param approval the role that approves the use of a unit that is not dedicated
 * @param tiers the order of choice; the first entry whose {@code from} has the origin applies
 * @param returnTeams who manages a return trip; the first entry that has the origin applies
 * @param federalDuring a mode during which the federal government pays instead of the sender
 */
public record Transport(
    String approval,
    List<Tiers> tiers,
    List<ReturnTeam> returnTeams,
    @Nullable String federalDuring) {

  /** Tiers of units, best first. Sources in one tier rank equally. */
  public record Tiers(FacilitySet from, List<List<Source>> order) {}

  /** The desk that manages return trips from some facilities. */
  public record ReturnTeam(FacilitySet from, Recipient team) {}

  /** Where a unit comes from, as seen from one move. */
  public enum Source implements Coded {
    SENDER_SPECIALTY,
    RECEIVER_SPECIALTY,
    SPECIALTY,
    NON_EMERGENCY,
    BUS,
    EMERGENCY;

    @Override
    public String code() {
      return this == EMERGENCY ? "911" : Coded.super.code();
    }
  }
}
