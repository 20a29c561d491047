/**
 * Numbers each subscription's events and sends them in order, at least once, from whichever node
 * gets to them first.
 */
@NullMarked
package headroom.subscriptions.delivery;

import org.jspecify.annotations.NullMarked;
