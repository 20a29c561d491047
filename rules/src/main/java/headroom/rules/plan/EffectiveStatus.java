package headroom.rules.plan;

import headroom.rules.values.Coded;

/** The statuses common to all plans, from least to most restrictive. */
public enum EffectiveStatus implements Coded {
  OPEN,
  ADVISORY,
  LIMITED,
  DIVERTING,
  CLOSED
}
