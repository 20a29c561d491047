/** Loading and publishing plans, firing their deadlines, and telling their present situation. */
@NullMarked
package headroom.server.plans;

import org.jspecify.annotations.NullMarked;
