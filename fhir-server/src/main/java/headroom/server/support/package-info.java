/** The few types that every other package may use. */
@NullMarked
package headroom.server.support;

import org.jspecify.annotations.NullMarked;
