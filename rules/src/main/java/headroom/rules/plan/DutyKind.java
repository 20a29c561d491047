package headroom.rules.plan;

import headroom.rules.values.Coded;

/** The kinds of duty. */
public enum DutyKind implements Coded {
  CONFIRM_MODE,
  APPROVAL,
  SURVEY,
  ROLL_CALL,
  STATUS_UPDATE,
  SITUATION_REPORT,
  BED_POLL,
  CASUALTY_POLL,
  QUALITY_REVIEW
}
