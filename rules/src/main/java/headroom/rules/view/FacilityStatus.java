package headroom.rules.view;

import headroom.rules.plan.EffectiveStatus;
import headroom.rules.plan.Plan;
import headroom.rules.values.Words;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a facility stands.
 *
 * @param declared the strictest status of the whole ED
 * @param effective what crews act on; at least {@code limited} while a service turns patients away
 * @param since when the declared or the effective status last changed
 * @param rule the id of the rule behind the effective status
 * @param reason why the effective status is what it is, in plain words
 * @param services the strictest status of each service that is not in the normal one
 * @param also the other statuses that stand, of the whole ED and of its services
 * @param assumed it has never given a status, and is only taken to be in the normal one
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
    List<Declaration> also,
    boolean assumed,
    List<Outage> planned,
    @Nullable Instant lastReport,
    @Nullable Instant updateDue,
    boolean overdue) {

  /** A declaration that will take effect at its start. */
  public record Outage(
      String id, String status, @Nullable String service, Instant start, @Nullable Instant end) {}

  /** Every status that stands: {@code declared} first. */
  public List<Declaration> all() {
    return Stream.of(List.of(declared), services, also).flatMap(List::stream).toList();
  }

  /** Every status that stands, in words. The normal one is named only if there is no other. */
  public String words(Plan plan) {
    List<String> standing =
        all().stream()
            .filter(one -> !one.status().equals(plan.normalStatus().code()))
            .map(one -> plan.statusWords(one.status(), one.service()))
            .distinct()
            .toList();
    return standing.isEmpty() ? declared.display() : Words.all(standing);
  }
}
