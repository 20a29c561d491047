/** Patients on the move: runs, transport and crews. */
@NullMarked
package headroom.server.movement;

import org.jspecify.annotations.NullMarked;
