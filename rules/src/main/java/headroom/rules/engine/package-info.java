/**
 * Runs a plan: a pure function from a plan, a state, a command and an instant to a new state and
 * its effects, or a refusal. It reads no clock and does no input or output.
 */
@NullMarked
package headroom.rules.engine;

import org.jspecify.annotations.NullMarked;
