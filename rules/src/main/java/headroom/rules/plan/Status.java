package headroom.rules.plan;

import headroom.rules.values.Coded;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A status that a facility may declare.
 *
 * @param requires fields without which a declaration is refused
 * @param recommends fields without which a declaration draws a warning
 * @param reasons the reason codes allowed; if empty, the reason is free text
 * @param services the services it is declared for; if empty, the whole ED
 * @param by the roles that may declare it, and end it
 * @param approval the roles that must all approve it
 * @param onlyAt the facilities that may declare it
 * @param onlyDuring a mode outside which it is refused, and with which it ends
 * @param band if given, the status is set by a reported figure
 * @param patients the only patients whom it concerns
 * @param stacks it neither replaces another status nor is replaced by one
 * @param clears statuses that it ends at its facility, and that are refused there meanwhile
 * @param advice whom it accepts; the first match decides, and otherwise {@code effective} does
 */
public record Status(
    String code,
    String display,
    EffectiveStatus effective,
    List<Field> requires,
    List<Field> recommends,
    List<String> reasons,
    List<String> services,
    List<String> by,
    List<String> approval,
    FacilitySet onlyAt,
    @Nullable String onlyDuring,
    Entry entry,
    Limits limits,
    Renewals renewals,
    @Nullable Band band,
    PatientClass patients,
    boolean stacks,
    List<String> clears,
    List<Exemption> advice) {

  /** A field of a declaration that a status may ask for. */
  public enum Field implements Coded {
    AUTHORIZED_BY,
    REASON,
    AFFECTS
  }

  /**
   * Limits on the time spent in a status.
   *
   * @param expiresAfter counted from the latest declaration, so repeating it renews it
   * @param atMost counted from the start of the stretch, so repeating it does not
   * @param rest the gap required between stretches
   * @param warnOnly a breach of {@code rest}, {@code budget} or an {@link Entry} test is a warning,
   *     not a refusal
   */
  public record Limits(
      @Nullable Duration expiresAfter,
      @Nullable Duration atMost,
      @Nullable Duration rest,
      @Nullable Budget budget,
      boolean warnOnly) {}

  /**
   * Tests that a declaration must pass.
   *
   * @param onlyIf bands in which the facility's fresh figures must all lie
   * @param otherReasons the roles that must all approve a reason that is not listed; if empty, one
   *     is refused
   */
  public record Entry(List<Band> onlyIf, List<Cap> atOnce, List<String> otherReasons) {}

  /** At most so many of some facilities may show a status at once. */
  public record Cap(int atMost, FacilitySet among) {}

  /**
   * The terms on which a repeat may make a status last longer.
   *
   * @param atMost how often; absent for any number of times
   * @param approval the roles that must all approve each time
   */
  public record Renewals(@Nullable Integer atMost, List<String> approval) {}

  /** At most so much time in any window of a given length. */
  public record Budget(Duration atMost, Duration inAny) {}

  /**
   * The verdict for a class of patients.
   *
   * @param unlessApprovedBy a role whose approval sets this line aside while the status lasts
   * @param refusalForm a consultation also needs the patient's signed refusal form
   * @param beforePassing no patient passes the ED without the consultation
   */
  public record Exemption(
      PatientClass patients,
      FacilitySet at,
      Verdict verdict,
      @Nullable String unlessApprovedBy,
      boolean refusalForm,
      boolean beforePassing) {}

  /** The id that refusals and effects give for this rule. */
  public String rule() {
    return "statuses." + code;
  }

  /** Whether it says what the ED cannot do, as opposed to what it would rather not. */
  public boolean isFailure() {
    return effective == EffectiveStatus.LIMITED || effective == EffectiveStatus.CLOSED;
  }

  /** Whether it concerns every patient of the ED or service that shows it. */
  public boolean isForAll() {
    return patients.equals(PatientClass.EVERYONE);
  }

  /** Whether the same party speaks through both: the hospital, or else the very same roles. */
  public boolean sharesPartyWith(Status other) {
    return (by.contains(Roles.HOSPITAL) && other.by.contains(Roles.HOSPITAL))
        || Set.copyOf(by).equals(Set.copyOf(other.by));
  }
}
