/** The link by which a crew with no login reads and updates its one mission. */
@NullMarked
package headroom.server.crew;

import org.jspecify.annotations.NullMarked;
