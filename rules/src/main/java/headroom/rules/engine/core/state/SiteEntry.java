package headroom.rules.engine.core.state;

import headroom.rules.plan.EffectiveStatus;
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
public final class SiteEntry extends StoredEntry {
  /** The whole ED's status first, then those of the services that are not in the normal one. */
  public List<Standing> standings = List.of();

  public Instant since = Instant.EPOCH;
  public @Nullable Instant lastReport;
  public List<Planned> planned = List.of();

  /** Failures that lie under another, and return if that ends before their own time does. */
  public List<Standing> covered = List.of();

  /** Past stretches, for as long as a rest or a budget can look back at them. */
  public List<Stretch> stretches = List.of();

  /** The latest value of each figure that a rule reads. */
  public Map<String, Integer> figures = Map.of();

  /** An approved ratio that replaces the plan's. */
  public @Nullable Integer ratio;

  public List<Rise> rises = List.of();

  /** Patients whom completed missions brought here. */
  public int brought;

  public @Nullable Census census;

  /**
   * The facts that a declaration gives with its status.
   *
   * @param declaration its id, by which it can be taken back
   */
  public record Details(
      @Nullable String reason,
      @Nullable String authorizedBy,
      List<String> affects,
      @Nullable String declaration) {
    public static final Details NONE = new Details(null, null, List.of(), null);
  }

  /**
   * A status in force.
   *
   * @param note set when a rule, not the facility, chose it
   * @param waivedBy the roles that have approved diverting patients whom it would have to accept
   */
  public record Standing(
      @Nullable String service,
      String status,
      Instant since,
      Details details,
      @Nullable Instant expires,
      @Nullable RuleReason note,
      List<String> waivedBy) {

    public static Standing normal(Plan plan, Instant since) {
      return new Standing(
          null, plan.normalStatus().code(), since, Details.NONE, null, null, List.of());
    }

    public Standing waived(String role) {
      return new Standing(
          service, status, since, details, expires, note, Copies.added(waivedBy, role));
    }
  }

  public record Planned(FacilityStatus.Outage outage, Details details) {}

  public record Stretch(@Nullable String service, String status, Instant start, Instant end) {}

  public record Rise(int ratio, @Nullable Instant until) {}

  public record Census(int admitted, int present, @Nullable Integer brought) {}

  public Standing whole() {
    return standings.get(0);
  }

  public Optional<Standing> standing(@Nullable String service) {
    return standings.stream()
        .filter(standing -> Objects.equals(standing.service(), service))
        .findFirst();
  }

  public boolean shows(Collection<String> statuses) {
    return standings.stream().anyMatch(standing -> statuses.contains(standing.status()));
  }

  public boolean closed(Plan plan) {
    return plan.status(whole().status()).effective() == EffectiveStatus.CLOSED;
  }
}
