package headroom.terminology;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Conditions and services that decide which EDs suit a patient. */
public enum Need implements CodedConcept {
  CARDIAC_ARREST("cardiac-arrest", "Cardiac arrest"),
  RESPIRATORY_FAILURE("respiratory-failure", "Respiratory failure"),
  RESPIRATORY_DISTRESS("respiratory-distress", "Respiratory distress"),
  SHOCK("shock", "Shock"),
  AIRWAY("airway", "Airway emergency"),
  ACTIVE_LABOR("active-labor", "Active labor"),
  MAJOR_TRAUMA("major-trauma", "Major trauma"),
  BURN("burn", "Burn"),
  STROKE("stroke", "Stroke"),
  STEMI("stemi", "STEMI"),
  TRANSPLANT("transplant", "Transplant"),
  DIALYSIS("dialysis", "Dialysis"),
  HYPERBARIC("hyperbaric", "Hyperbaric therapy"),
  CHRONIC_CONDITION("chronic-condition", "Chronic condition"),
  CT("ct", "CT scan"),
  PREGNANT("pregnant", "Pregnant");

  public static final String SYSTEM = Canonical.codeSystem("need");

  private final String code;
  private final String display;

  Need(String code, String display) {
    this.code = code;
    this.display = display;
  }

  public static Optional<Need> of(@Nullable String code) {
    return CodedConcept.withCode(values(), code);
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
