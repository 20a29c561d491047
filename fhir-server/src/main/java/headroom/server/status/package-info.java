/** Status declarations: storing them, giving them to the plan, and taking back a mistaken one. */
@NullMarked
package headroom.server.status;

import org.jspecify.annotations.NullMarked;
