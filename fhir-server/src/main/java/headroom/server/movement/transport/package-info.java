/** Arranged moves over HTTP: requests, missions, the unit board and the forecast. */
@NullMarked
package headroom.server.movement.transport;

import org.jspecify.annotations.NullMarked;
