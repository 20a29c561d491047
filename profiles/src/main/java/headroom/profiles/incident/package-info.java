/** Reads the Tasks that open an incident and record a casualty. */
@NullMarked
package headroom.profiles.incident;

import org.jspecify.annotations.NullMarked;
