/** What Prometheus scrapes. No label holds a facility, a login or anything about a patient. */
@NullMarked
package headroom.server.ops.metrics;

import org.jspecify.annotations.NullMarked;
