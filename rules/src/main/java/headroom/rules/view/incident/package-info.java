/** What can be read of a mass-casualty incident. */
@NullMarked
package headroom.rules.view.incident;

import org.jspecify.annotations.NullMarked;
