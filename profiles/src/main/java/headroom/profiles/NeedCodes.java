package headroom.profiles;

import headroom.terminology.Canonical;
import headroom.terminology.Need;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.hl7.fhir.r4.model.Coding;

/** Needs as codings: the common ones, and those that a plan adds. The plan judges the latter. */
public final class NeedCodes {
  private static final String OWN = "-need";

  private NeedCodes() {}

  public static Coding coding(String plan, String code) {
    return Need.of(code)
        .map(Need::coding)
        .orElseGet(() -> new Coding(Canonical.codeSystem(plan + OWN), code, null));
  }

  /** Whether the coding is meant as a need, rightly or not. */
  public static boolean isNeed(Coding coding) {
    return !coding.hasSystem()
        || Need.SYSTEM.equals(coding.getSystem())
        || (coding.getSystem().startsWith(Canonical.codeSystem(""))
            && coding.getSystem().endsWith(OWN));
  }

  /** The code of a coding that is meant as a need. */
  public static String code(Coding coding, String field) {
    if (!coding.hasCode()
        || (Need.SYSTEM.equals(coding.getSystem()) && Need.of(coding.getCode()).isEmpty())) {
      throw new InvalidResourceException(
          field,
          "'"
              + coding.getCode()
              + "' is no need; use one of "
              + Arrays.stream(Need.values()).map(Need::code).toList()
              + ", or a plan's own from "
              + Canonical.codeSystem("<plan>" + OWN));
    }
    return coding.getCode();
  }

  /** The codes once each: the common ones in their order, then the rest. */
  public static List<String> inOrder(Collection<String> codes) {
    return codes.stream()
        .distinct()
        .sorted(
            Comparator.comparing(
                code -> Need.of(code).orElse(null),
                Comparator.nullsLast(Comparator.naturalOrder())))
        .toList();
  }
}
