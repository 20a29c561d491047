/** Keeping a deployment running: backups, retention, metrics and settings. */
@NullMarked
package headroom.server.ops;

import org.jspecify.annotations.NullMarked;
