/** Reads, searches and histories, as the caller may see them. */
@NullMarked
package headroom.server.fhir.read;

import org.jspecify.annotations.NullMarked;
