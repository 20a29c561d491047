/** Keeps the Tasks of arranged moves, their units and their crews' links in step with the plan. */
@NullMarked
package headroom.subscriptions.handlers.transport;

import org.jspecify.annotations.NullMarked;
