/**
 * What the handlers, the event log and delivery stand on: the resource store, its transactions, the
 * facility directory and the plan clock.
 */
@NullMarked
package headroom.subscriptions;

import org.jspecify.annotations.NullMarked;
