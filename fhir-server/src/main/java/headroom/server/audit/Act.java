package headroom.server.audit;

import headroom.terminology.Canonical;
import java.util.Locale;

/** What an AuditEvent says that a login did. It is the event's subtype. */
public enum Act {
  DECLARED,
  APPROVED,
  OVERRODE,
  READ_PATIENT_DATA,
  /** Changed a login, a plan, a facility or a subscription, or moved the demo's clock. */
  ADMINISTERED,
  SIGNED_IN,
  REFUSED;

  public static final String SYSTEM = Canonical.codeSystem("audit-act");

  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
