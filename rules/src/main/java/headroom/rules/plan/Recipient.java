package headroom.rules.plan;

import headroom.rules.values.Coded;

/** Someone who gets a notice. */
public record Recipient(Kind kind, String id, String name) {

  /** What the id names. */
  public enum Kind implements Coded {
    FACILITY,
    ROLE,
    /** A person or desk that the plan names and that has no login. */
    CONTACT
  }
}
