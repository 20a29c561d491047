/** Ambulance runs, and the choice of their destinations. */
@NullMarked
package headroom.rules.engine.destination;

import org.jspecify.annotations.NullMarked;
