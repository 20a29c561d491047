package headroom.rules.view;

import headroom.rules.plan.Coded;
import headroom.rules.plan.Recipient;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request for transport and the mission that serves it, which share an id and a stage.
 *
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

  /** A mission's life. */
  public enum Stage implements Coded {
    REQUESTED,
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
