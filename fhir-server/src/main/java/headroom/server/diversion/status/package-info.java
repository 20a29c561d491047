/** Status declarations: storing them, giving them to the plan, and taking back a mistaken one. */
@NullMarked
package headroom.server.diversion.status;

import org.jspecify.annotations.NullMarked;
