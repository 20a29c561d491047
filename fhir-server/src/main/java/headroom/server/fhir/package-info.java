/** The FHIR endpoint: routes, reads, the write path, Bundles, limits and export. */
@NullMarked
package headroom.server.fhir;

import org.jspecify.annotations.NullMarked;
