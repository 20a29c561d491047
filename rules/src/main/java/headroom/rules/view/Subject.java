package headroom.rules.view;

import headroom.rules.values.Coded;

/** A reference to something that the engine tracks. */
public record Subject(Kind kind, String id) {

  /** What the id names. */
  public enum Kind implements Coded {
    FACILITY,
    /** A mode, by its code. */
    MODE,
    RUN,
    MISSION,
    BED_CASE,
    DUTY,
    /** A command that waits for approvals. */
    PENDING,
    INCIDENT,
    CASUALTY,
    QUALITY_REPORT
  }
}
