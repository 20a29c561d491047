/**
 * Reads and checks Subscriptions, and writes their notifications, as the Subscriptions R5 Backport
 * defines them on R4.
 */
@NullMarked
package headroom.profiles.subscription;

import org.jspecify.annotations.NullMarked;
