/** The routes of mass-casualty incidents and their casualties. */
@NullMarked
package headroom.server.movement.incidents;

import org.jspecify.annotations.NullMarked;
