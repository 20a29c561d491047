/**
 * What the board's pages need besides the FHIR API: word that something changed, and the plan
 * clock. The pages themselves are static files.
 */
@NullMarked
package headroom.server.delivery.board;

import org.jspecify.annotations.NullMarked;
