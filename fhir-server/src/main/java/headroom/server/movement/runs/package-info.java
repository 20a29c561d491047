/** Ambulance runs over HTTP: asking for a destination, and each step from there to the ED. */
@NullMarked
package headroom.server.movement.runs;

import org.jspecify.annotations.NullMarked;
