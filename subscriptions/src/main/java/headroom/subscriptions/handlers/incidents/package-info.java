/** Writes mass-casualty incidents and their casualties as Tasks. */
@NullMarked
package headroom.subscriptions.handlers.incidents;

import org.jspecify.annotations.NullMarked;
