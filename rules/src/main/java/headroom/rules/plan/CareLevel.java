package headroom.rules.plan;

import headroom.rules.values.Coded;

/** Levels of care on the road, lowest first. A unit may serve any level up to its own. */
public enum CareLevel implements Coded {
  BLS,
  ALS,
  CRITICAL_CARE
}
