package headroom.rules.engine.core.state;

/** The rule behind a change, and the facts in plain words. */
public record RuleReason(String rule, String reason) {}
