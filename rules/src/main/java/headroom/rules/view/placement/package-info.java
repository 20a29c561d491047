/** What goes into the search for a bed, and what comes out of it. */
@NullMarked
package headroom.rules.view.placement;

import org.jspecify.annotations.NullMarked;
