package headroom.terminology;

import java.util.Optional;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.jspecify.annotations.Nullable;

/** Why an ambulance goes to one ED and not another. */
public enum DestinationReason implements Coded {
  CLOSEST("closest", "Closest facility"),
  DIVERSION("diversion", "Diversion"),
  PATIENT_CHOICE("patient-choice", "Patient's choice"),
  PROTOCOL("protocol", "Protocol"),
  SPECIALTY_CENTRE("specialty-centre", "Specialty center");

  public static final String SYSTEM = Canonical.codeSystem("destination-reason");

  private final String code;
  private final String display;

  DestinationReason(String code, String display) {
    this.code = code;
    this.display = display;
  }

  public static Optional<DestinationReason> of(@Nullable String code) {
    return Coded.withCode(values(), code);
  }

  public static Optional<DestinationReason> in(CodeableConcept concept) {
    return Coded.firstIn(values(), concept);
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
