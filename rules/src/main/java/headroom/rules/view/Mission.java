package headroom.rules.view;

import headroom.rules.plan.Recipient;
import headroom.rules.values.Coded;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One vehicle's work on a request for transport.
 *
 * @param request its share of the request
 * @param due when a unit should be at the pickup
 * @param late that is unlikely to be met
 * @param strandedOn the unit that broke down with the patient on board
 * @param times when each stage was reached
 * @param sharedWith the other requests on the same bus, which depart and complete with this one
 * @param reason why it has this unit, or none
 * @param progress the crew's latest report
 * @param payer the id of the sending facility, or {@link #FEDERAL}
 * @param managedBy the team in charge of a return trip
 * @param legalSteps what may be done next
 */
public record Mission(
    String id,
    String requestedBy,
    Move request,
    Origin origin,
    Instant due,
    boolean late,
    @Nullable String strandedOn,
    Stage stage,
    Map<Stage, Instant> times,
    @Nullable String unit,
    List<String> sharedWith,
    String reason,
    @Nullable Progress progress,
    String payer,
    @Nullable Recipient managedBy,
    List<String> legalSteps) {

  /** The payer when a federal declaration applies. */
  public static final String FEDERAL = "federal";

  /**
   * The request that a mission serves.
   *
   * @param id also that of its first mission
   * @param patients all that it is for
   * @param missions how many it has been split over
   * @param bedRequest it asked for a bed, and this mission follows from an acceptance
   */
  public record Origin(String id, int patients, int missions, boolean bedRequest) {
    /** The id of one of its missions, counted from 1. */
    public String mission(int number) {
      return number == 1 ? id : id + "-" + number;
    }
  }

  /** A mission's life. */
  public enum Stage implements Coded {
    REQUESTED,
    SCHEDULED,
    WAITING,
    AWAITING_APPROVAL,
    ASSIGNMENT_PENDING,
    ASSIGNED,
    COMPLETED,
    CANCELLED
  }

  /** What a crew reports on the way, in order. */
  public enum Progress implements Coded {
    EN_ROUTE,
    AT_PICKUP,
    TRANSPORTING,
    AT_DESTINATION
  }
}
