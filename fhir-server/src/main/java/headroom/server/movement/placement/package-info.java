/**
 * The search for a bed: requests, candidates, offers and their answers, evacuations, and the tags
 * of evacuees.
 */
@NullMarked
package headroom.server.movement.placement;

import org.jspecify.annotations.NullMarked;
