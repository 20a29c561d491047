/** Who is calling, and what they may do. */
@NullMarked
package headroom.server.access;

import org.jspecify.annotations.NullMarked;
