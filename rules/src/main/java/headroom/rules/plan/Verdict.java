package headroom.rules.plan;

import headroom.rules.values.Coded;

/** What a plan says about one patient and one ED, from most to least welcoming. */
public enum Verdict implements Coded {
  ACCEPT,
  CONSULT,
  DIVERT
}
