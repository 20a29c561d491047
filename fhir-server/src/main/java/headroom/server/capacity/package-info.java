/** Facilities and their bed counts, in and out. */
@NullMarked
package headroom.server.capacity;

import org.jspecify.annotations.NullMarked;
