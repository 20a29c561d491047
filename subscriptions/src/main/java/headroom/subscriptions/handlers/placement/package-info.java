/**
 * Writes the search for a bed as Tasks: its request, and an offer for each hospital that is asked.
 */
@NullMarked
package headroom.subscriptions.handlers.placement;

import org.jspecify.annotations.NullMarked;
