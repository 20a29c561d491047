package headroom.terminology;

/** Why an ambulance goes to one ED and not another. */
public enum DestinationReason implements CodedConcept {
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
