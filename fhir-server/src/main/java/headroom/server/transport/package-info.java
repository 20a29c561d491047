/** Arranged moves over HTTP: requests, missions, the unit board and the forecast. */
@NullMarked
package headroom.server.transport;

import org.jspecify.annotations.NullMarked;
