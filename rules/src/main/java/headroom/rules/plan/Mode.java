package headroom.rules.plan;

import headroom.rules.values.Coded;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A state of the whole region or of a group.
 *
 * @param about what it means for crews and hospitals, in a sentence
 * @param when what starts or proposes it; absent for a manual mode
 * @param by the roles that may confirm, start and end it; if empty, nobody may
 * @param needsReason starting it unproposed, or ending it by hand, needs a reason
 * @param approval the roles that must all approve starting it
 * @param includes the level below, which starts with it and whose end ends it
 */
public record Mode(
    String code,
    String display,
    String about,
    Start start,
    @Nullable Trigger when,
    List<String> by,
    boolean needsReason,
    List<String> approval,
    @Nullable String includes,
    Ending ends,
    Overrides overrides,
    Routing routing) {

  /** How a mode begins. */
  public enum Start implements Coded {
    AUTOMATIC,
    PROPOSED,
    MANUAL
  }

  /** A condition that starts or proposes a mode. */
  public sealed interface Trigger {
    FacilitySet among();
  }

  /** So many facilities in any mix of the statuses, or all in the same one of them. */
  public record Count(int atLeast, FacilitySet among, List<String> statuses, boolean sameStatus)
      implements Trigger {}

  /**
   * The total of a figure over some facilities lies in a band.
   *
   * @param reporting how many of them must have a fresh count
   */
  public record Figure(Band band, FacilitySet among, int reporting) implements Trigger {}

  /** What ends a mode, besides a person. Whichever comes first does. */
  public record Ending(
      @Nullable Schedule at,
      @Nullable Duration after,
      boolean withCondition,
      @Nullable Survey survey) {

    /** Whether the mode can end without a person. */
    public boolean byItself() {
      return at != null || after != null || withCondition || survey != null;
    }
  }

  /**
   * Asks hospitals whether they would divert without the mode.
   *
   * @param silenceIsNo statuses for which no answer means "would not"; for the rest it means
   *     "would"
   */
  public record Survey(
      Schedule at,
      Duration decideAfter,
      FacilitySet ask,
      List<String> showing,
      List<String> silenceIsNo,
      int endIfAtMost) {}

  /**
   * What a mode does to declared statuses.
   *
   * @param masks stay declared, but have no effect
   * @param clears are replaced by the plan's normal status, and refused meanwhile
   * @param converts are replaced, whether standing or new, by another status
   */
  public record Overrides(
      FacilitySet appliesTo,
      List<String> masks,
      List<String> clears,
      Map<String, String> converts) {}

  /**
   * What a mode does to destinations.
   *
   * @param rotates patients bound for the facilities it applies to are shared among them
   * @param order how they are shared, if not by ratio
   */
  public record Routing(
      boolean rotates,
      @Nullable Order order,
      boolean ignoresPreference,
      List<Hold> holds,
      List<Directive> directives) {}

  /**
   * EDs, or sets of them, that take turns.
   *
   * @param each how long a turn lasts; absent for one patient
   */
  public record Order(List<FacilitySet> turns, @Nullable Duration each) {}

  /** Assignments of these patients wait for a role's approval. */
  public record Hold(PatientClass patients, String approver) {}

  /** The id that refusals and effects give for this rule. */
  public String rule() {
    return "modes." + code;
  }
}
