/**
 * The demo's simulated day. It acts as the sample logins, through the same write path and rules as
 * any client, and knows a plan only by what the plan itself says.
 */
@NullMarked
package headroom.server.cli.demo;

import org.jspecify.annotations.NullMarked;
