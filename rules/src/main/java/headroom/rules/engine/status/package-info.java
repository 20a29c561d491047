/** Statuses: their guards, their time limits, and the updates that they call for. */
@NullMarked
package headroom.rules.engine.status;

import org.jspecify.annotations.NullMarked;
