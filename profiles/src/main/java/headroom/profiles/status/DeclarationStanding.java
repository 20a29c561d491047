package headroom.profiles.status;

import headroom.terminology.Canonical;
import java.util.Arrays;
import org.hl7.fhir.r4.model.Observation;

/** Why a stored declaration is not, or not yet, the facility's status. It is one of its tags. */
public enum DeclarationStanding {
  /** Back-dated: kept as a record, and given to no rule. */
  HISTORY_ONLY("history-only"),
  /** It takes effect at its start, or once it is approved. */
  PLANNED("planned");

  public static final String SYSTEM = Canonical.codeSystem("declaration-standing");

  private final String code;

  DeclarationStanding(String code) {
    this.code = code;
  }

  public void mark(Observation declaration) {
    declaration.getMeta().addTag(SYSTEM, code, null);
  }

  public boolean marks(Observation declaration) {
    return declaration.getMeta().getTag(SYSTEM, code) != null;
  }

  /** Removes whatever a client sent that could pass for one of these tags. */
  public static void clear(Observation declaration) {
    declaration
        .getMeta()
        .getTag()
        .removeIf(tag -> Arrays.stream(values()).anyMatch(one -> one.code.equals(tag.getCode())));
  }
}
