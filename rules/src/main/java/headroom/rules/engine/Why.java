package headroom.rules.engine;

/** The rule behind a change, and the facts in plain words. */
record Why(String rule, String reason) {}
