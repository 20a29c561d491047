/** Registering facilities and their Organizations. */
@NullMarked
package headroom.server.capacity.facility;

import org.jspecify.annotations.NullMarked;
