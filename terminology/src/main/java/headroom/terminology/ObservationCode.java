package headroom.terminology;

import java.util.Optional;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.jspecify.annotations.Nullable;

/** The kinds of Observation that Headroom acts on, and the components of a status declaration. */
public enum ObservationCode implements CodedConcept {
  ED_STATUS("ed-status", "ED status"),
  CAPACITY_REPORT("capacity-report", "Capacity report"),
  AUTHORIZED_BY("authorized-by", "Authorized by"),
  REASON("reason", "Reason"),
  AFFECTS("affects", "Affects"),
  SERVICE("service", "Service"),
  ENDS("ends", "Ends");

  public static final String SYSTEM = Canonical.codeSystem("observation");

  private final String code;
  private final String display;

  ObservationCode(String code, String display) {
    this.code = code;
    this.display = display;
  }

  public static Optional<ObservationCode> of(@Nullable String code) {
    return CodedConcept.withCode(values(), code);
  }

  public static Optional<ObservationCode> in(CodeableConcept concept) {
    return CodedConcept.firstIn(values(), concept);
  }

  @Override
  public String system() {
    return SYSTEM;
  }

  @Override
  public String code() {
    return code;
  }

  @Override
  public String display() {
    return display;
  }
}
