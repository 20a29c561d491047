/** A region's plan as immutable values: its facilities, statuses and rules. */
@NullMarked
package headroom.rules.plan;

import org.jspecify.annotations.NullMarked;
