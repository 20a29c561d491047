/**
 * Reads, checks and writes bed counts in the forms that senders use: Observations, and US SAFR and
 * SANER MeasureReports.
 */
@NullMarked
package headroom.profiles.capacity;

import org.jspecify.annotations.NullMarked;
