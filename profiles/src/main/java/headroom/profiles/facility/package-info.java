/** Reads, writes and checks the Location that stands for a facility. */
@NullMarked
package headroom.profiles.facility;

import org.jspecify.annotations.NullMarked;
