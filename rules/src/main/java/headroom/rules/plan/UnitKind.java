package headroom.rules.plan;

import headroom.rules.values.Coded;

/** The kinds of vehicle. */
public enum UnitKind implements Coded {
  SPECIALTY,
  NON_EMERGENCY,
  BUS,
  /** Coded {@code 911}. */
  EMERGENCY;

  @Override
  public String code() {
    return this == EMERGENCY ? "911" : Coded.super.code();
  }
}
