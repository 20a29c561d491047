package headroom.profiles.run;

import headroom.terminology.Acuity;
import java.util.Arrays;
import java.util.Optional;
import org.hl7.fhir.r4.model.Coding;

/** The priorities of HL7's ActPriority, and the NEMSIS acuities that have no equal among ours. */
final class StandardPriorities {
  private static final String ACT_PRIORITY = "http://terminology.hl7.org/CodeSystem/v3-ActPriority";

  /** NEMSIS's "Emergent (Yellow)". */
  private static final String EMERGENT = "2813003";

  private StandardPriorities() {}

  static Optional<Acuity> acuity(Coding coding) {
    if (isBetween(coding) || isAct(coding, "R", "EL")) {
      return Optional.of(Acuity.STABLE);
    }
    return isAct(coding, "EM", "S") ? Optional.of(Acuity.CRITICAL) : Optional.empty();
  }

  /**
   * Whether it says more than stable and less than critical, so that the crew should hear how it
   * was taken.
   */
  static boolean isBetween(Coding coding) {
    return EMERGENT.equals(coding.getCode()) || isAct(coding, "UR", "A");
  }

  private static boolean isAct(Coding coding, String... codes) {
    return (!coding.hasSystem() || ACT_PRIORITY.equals(coding.getSystem()))
        && Arrays.asList(codes).contains(coding.getCode());
  }
}
