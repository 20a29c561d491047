package headroom.rules.engine;

import headroom.rules.plan.Effective;
import headroom.rules.plan.Plan;
import headroom.rules.view.FacilityStatus;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What is remembered about one facility. */
final class SiteEntry extends Entry {
  /** The whole ED's status first, then those of the services that are not in the normal one. */
  List<Standing> standings = List.of();

  Instant since = Instant.EPOCH;
  @Nullable Instant lastReport;
  List<Planned> planned = List.of();

  /** Failures that lie under another, and return if that ends before their own time does. */
  List<Standing> covered = List.of();

  /** Past stretches, for as long as a rest or a budget can look back at them. */
  List<Stretch> stretches = List.of();

  /** The latest value of each figure that a rule reads. */
  Map<String, Integer> figures = Map.of();

  /** An approved ratio that replaces the plan's. */
  @Nullable Integer ratio;

  List<Rise> rises = List.of();

  /** Patients whom completed missions brought here. */
  int brought;

  @Nullable Census census;

  /**
   * The facts that a declaration gives with its status.
   *
   * @param declaration its id, by which it can be taken back
   */
  record Details(
      @Nullable String reason,
      @Nullable String authorizedBy,
      List<String> affects,
      @Nullable String declaration) {
    static final Details NONE = new Details(null, null, List.of(), null);
  }

  /**
   * A status in force.
   *
   * @param note set when a rule, not the facility, chose it
   * @param waivedBy the roles that have approved diverting patients whom it would have to accept
   */
  record Standing(
      @Nullable String service,
      String status,
      Instant since,
      Details details,
      @Nullable Instant expires,
      @Nullable Why note,
      List<String> waivedBy) {

    static Standing normal(Plan plan, Instant since) {
      return new Standing(
          null, plan.normalStatus().code(), since, Details.NONE, null, null, List.of());
    }

    Standing waived(String role) {
      return new Standing(
          service, status, since, details, expires, note, With.added(waivedBy, role));
    }
  }

  record Planned(FacilityStatus.Outage outage, Details details) {}

  record Stretch(@Nullable String service, String status, Instant start, Instant end) {}

  record Rise(int ratio, @Nullable Instant until) {}

  record Census(int admitted, int present, @Nullable Integer brought) {}

  Standing whole() {
    return standings.get(0);
  }

  Optional<Standing> standing(@Nullable String service) {
    return standings.stream()
        .filter(standing -> Objects.equals(standing.service(), service))
        .findFirst();
  }

  boolean shows(Collection<String> statuses) {
    return standings.stream().anyMatch(standing -> statuses.contains(standing.status()));
  }

  boolean closed(Plan plan) {
    return plan.status(whole().status()).effective() == Effective.CLOSED;
  }
}
