package headroom.rules.plan;

import headroom.rules.values.Coded;

/** How much a longer drive can harm a patient, least first. */
public enum Urgency implements Coded {
  ROUTINE,
  /** Never rotated, and driven only so far for a wish or a diversion. */
  TIME_CRITICAL,
  /** Goes to the nearest ED, diverting or not. */
  IMMEDIATE
}
