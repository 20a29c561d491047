/** The durable log of changes that subscribers are owed, and word of each commit to every node. */
@NullMarked
package headroom.subscriptions.events;

import org.jspecify.annotations.NullMarked;
