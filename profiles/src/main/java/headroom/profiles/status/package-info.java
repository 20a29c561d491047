/** Reads, checks and writes the Observation that declares an ED's status. */
@NullMarked
package headroom.profiles.status;

import org.jspecify.annotations.NullMarked;
