/** Alerts: what a person must hear of now, who acknowledged it, and what follows from silence. */
@NullMarked
package headroom.server.delivery.alerts;

import org.jspecify.annotations.NullMarked;
