/** Answers where there is room: now, at a past instant and over time, as FHIR and as CSV. */
@NullMarked
package headroom.server.capacity.query;

import org.jspecify.annotations.NullMarked;
