package headroom.rules.engine;

/** What came of a command: a change or a refusal. */
public sealed interface Outcome permits Change, Refusal {}
