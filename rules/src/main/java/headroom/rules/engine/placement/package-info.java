/** The search for a bed: requests, the ranking of hospitals, offers, and evacuations. */
@NullMarked
package headroom.rules.engine.placement;

import org.jspecify.annotations.NullMarked;
