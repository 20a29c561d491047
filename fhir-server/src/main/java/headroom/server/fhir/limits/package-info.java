/** The limits on what one request may bring, and on how often a sender may try. */
@NullMarked
package headroom.server.fhir.limits;

import org.jspecify.annotations.NullMarked;
