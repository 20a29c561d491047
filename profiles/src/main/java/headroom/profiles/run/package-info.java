/** Reads, checks and writes the Encounter of an ambulance run, and the parts of its Task. */
@NullMarked
package headroom.profiles.run;

import org.jspecify.annotations.NullMarked;
