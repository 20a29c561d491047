/** Reads, searches and histories, as the caller may see them. */
@NullMarked
package headroom.server.read;

import org.jspecify.annotations.NullMarked;
