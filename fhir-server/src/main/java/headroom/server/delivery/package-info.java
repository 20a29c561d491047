/**
 * Subscriptions as clients meet them: writing one, its operations, and the websocket and e-mail
 * channels.
 */
@NullMarked
package headroom.server.delivery;

import org.jspecify.annotations.NullMarked;
