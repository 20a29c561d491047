/** The backup file, and the commands that write it and load it. */
@NullMarked
package headroom.server.ops.backup;

import org.jspecify.annotations.NullMarked;
