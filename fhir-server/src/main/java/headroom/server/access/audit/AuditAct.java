package headroom.server.access.audit;

import headroom.terminology.Canonical;
import headroom.terminology.CodedConcept;
import java.util.Locale;

/** What an AuditEvent says that a login did. It is the event's subtype. */
public enum AuditAct implements CodedConcept {
  DECLARED("Declared"),
  APPROVED("Approved or rejected"),
  OVERRODE("Overrode"),
  READ_PATIENT_DATA("Read patient data"),
  /** Changed a login, a plan, a facility or a subscription, or moved the demo's clock. */
  ADMINISTERED("Administered"),
  SIGNED_IN("Signed in"),
  REFUSED("Was refused");

  private final String display;

  AuditAct(String display) {
    this.display = display;
  }

  @Override
  public String system() {
    return Canonical.codeSystem("audit-act");
  }

  @Override
  public String code() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Override
  public String display() {
    return display;
  }
}
