/** Scenarios: a plan's tests, written by its authors, and run on the engine or against a server. */
@NullMarked
package headroom.rules.scenario;

import org.jspecify.annotations.NullMarked;
