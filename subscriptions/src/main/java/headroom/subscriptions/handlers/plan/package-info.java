/**
 * Runs plans: takes a plan's lock, gives the engine a command or the time, keeps the new state, and
 * passes the effects to their handlers, all in the caller's transaction.
 */
@NullMarked
package headroom.subscriptions.handlers.plan;

import org.jspecify.annotations.NullMarked;
