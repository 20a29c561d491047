/** Arranged moves, and the units that serve them. */
@NullMarked
package headroom.rules.engine.transport;

import org.jspecify.annotations.NullMarked;
