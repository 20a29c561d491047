package headroom.rules.view;

import headroom.rules.plan.EffectiveStatus;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a facility stands.
 *
 * @param declared the status of the whole ED
 * @param effective what crews act on; at least {@code limited} while a service turns patients away
 * @param since when the declared or the effective status last changed
 * @param rule the id of the rule behind the effective status
 * @param reason why the effective status is what it is, in plain words
 * @param services the services that are not in the normal status
 * @param lastReport when the facility itself last gave its status
 * @param overdue it has missed a status update
 */
public record FacilityStatus(
    String facility,
    String name,
    Declaration declared,
    EffectiveStatus effective,
    Instant since,
    String rule,
    String reason,
    List<Declaration> services,
    List<Outage> planned,
    @Nullable Instant lastReport,
    @Nullable Instant updateDue,
    boolean overdue) {

  /** A declaration that will take effect at its start. */
  public record Outage(
      String id, String status, @Nullable String service, Instant start, @Nullable Instant end) {}
}
