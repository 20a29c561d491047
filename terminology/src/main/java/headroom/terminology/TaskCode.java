package headroom.terminology;

import java.util.Optional;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.jspecify.annotations.Nullable;

/** The kinds of work that Headroom hands out and tracks as Tasks. */
public enum TaskCode implements CodedConcept {
  DESTINATION_ASSIGNMENT("destination-assignment", "Destination assignment"),
  TRANSPORT_REQUEST("transport-request", "Transport request"),
  TRANSPORT_MISSION("transport-mission", "Transport mission"),
  BED_OFFER("bed-offer", "Bed offer"),
  EVACUATION("evacuation", "Evacuation"),
  CONFIRM_MODE("confirm-mode", "Confirm mode"),
  CONFIRM_NOTICE("confirm-notice", "Confirm notice"),
  APPROVAL("approval", "Approval"),
  SURVEY("survey", "Survey"),
  ROLL_CALL("roll-call", "Roll call"),
  STATUS_UPDATE("status-update", "Status update"),
  SITUATION_REPORT("situation-report", "Situation report"),
  BED_POLL("bed-poll", "Bed poll"),
  INCIDENT("incident", "Incident"),
  CASUALTY_POLL("casualty-poll", "Casualty poll"),
  CASUALTY("casualty", "Casualty"),
  QUALITY_REPORT("quality-report", "Quality report"),
  QUALITY_REVIEW("quality-review", "Quality review");

  public static final String SYSTEM = Canonical.codeSystem("task");

  private final String code;
  private final String display;

  TaskCode(String code, String display) {
    this.code = code;
    this.display = display;
  }

  public static Optional<TaskCode> of(@Nullable String code) {
    return CodedConcept.withCode(values(), code);
  }

  public static Optional<TaskCode> in(CodeableConcept concept) {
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
