/** The link by which a crew with no login reads and updates its one mission. */
@NullMarked
package headroom.server.movement.crew;

import org.jspecify.annotations.NullMarked;
