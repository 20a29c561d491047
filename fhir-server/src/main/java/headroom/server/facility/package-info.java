/** Registering facilities and their Organizations. */
@NullMarked
package headroom.server.facility;

import org.jspecify.annotations.NullMarked;
