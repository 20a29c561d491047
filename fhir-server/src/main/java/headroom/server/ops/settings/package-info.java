/** The names of the settings, and the check that no other is given. */
@NullMarked
package headroom.server.ops.settings;

import org.jspecify.annotations.NullMarked;
