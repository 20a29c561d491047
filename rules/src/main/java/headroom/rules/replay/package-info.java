/** Tries a plan on the past, or on a simulation, to show what it would do. */
@NullMarked
package headroom.rules.replay;

import org.jspecify.annotations.NullMarked;
