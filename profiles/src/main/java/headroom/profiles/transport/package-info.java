/** Reads and checks the Task that asks for transport and the Device that stands for a unit. */
@NullMarked
package headroom.profiles.transport;

import org.jspecify.annotations.NullMarked;
