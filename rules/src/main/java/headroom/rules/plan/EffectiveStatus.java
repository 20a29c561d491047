package headroom.rules.plan;

/** The statuses common to all plans, from least to most restrictive. */
public enum EffectiveStatus implements Coded {
  OPEN,
  ADVISORY,
  LIMITED,
  DIVERTING,
  CLOSED
}
