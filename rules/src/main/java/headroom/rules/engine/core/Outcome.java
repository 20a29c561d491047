package headroom.rules.engine.core;

/** What came of a command: a change or a refusal. */
public sealed interface Outcome permits StateChange, Refusal {}
