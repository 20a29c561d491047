package headroom.rules.plan;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A status that a facility may declare.
 *
 * @param requires fields without which a declaration is refused
 * @param recommends fields without which a declaration draws a warning
 * @param reasons the only reason codes allowed; if empty, the reason is free text
 * @param services the services it is declared for; if empty, the whole ED
 * @param by the roles that may declare it
 * @param approval the roles that must all approve it
 * @param onlyAt the facilities that may declare it
 * @param onlyDuring a mode outside which it is refused, and with which it ends
 * @param band if given, the status is set by a reported figure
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
    Limits limits,
    @Nullable Band band,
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
   * @param warnOnly a breach of {@code rest} or {@code budget} is a warning, not a refusal
   */
  public record Limits(
      @Nullable Duration expiresAfter,
      @Nullable Duration atMost,
      @Nullable Duration rest,
      @Nullable Budget budget,
      boolean warnOnly) {}

  /** At most so much time in any window of a given length. */
  public record Budget(Duration atMost, Duration inAny) {}

  /**
   * The verdict for a class of patients.
   *
   * @param unlessApprovedBy a role whose approval sets this line aside while the status lasts
   * @param refusalForm a consultation also needs the patient's signed refusal form
   */
  public record Exemption(
      PatientClass patients,
      FacilitySet at,
      Verdict verdict,
      @Nullable String unlessApprovedBy,
      boolean refusalForm) {}

  /** The id that refusals and effects give for this rule. */
  public String rule() {
    return "statuses." + code;
  }

  /** Whether it says what the ED cannot do, as opposed to what it would rather not. */
  public boolean isFailure() {
    return effective == EffectiveStatus.LIMITED || effective == EffectiveStatus.CLOSED;
  }
}
