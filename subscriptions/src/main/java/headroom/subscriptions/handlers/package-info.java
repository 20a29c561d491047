/** Turns the effects of a plan's status, mode, duty and notice rules into stored resources. */
@NullMarked
package headroom.subscriptions.handlers;

import org.jspecify.annotations.NullMarked;
