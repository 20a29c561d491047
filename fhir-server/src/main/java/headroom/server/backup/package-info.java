/** The backup file, and the commands that write it and load it. */
@NullMarked
package headroom.server.backup;

import org.jspecify.annotations.NullMarked;
