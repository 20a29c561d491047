/** Removes for good what has been kept as long as the settings ask. */
@NullMarked
package headroom.server.ops.retention;

import org.jspecify.annotations.NullMarked;
