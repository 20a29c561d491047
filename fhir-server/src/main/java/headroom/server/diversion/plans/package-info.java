/** Loading and publishing plans, firing their deadlines, and telling their present situation. */
@NullMarked
package headroom.server.diversion.plans;

import org.jspecify.annotations.NullMarked;
