/** Transaction and batch Bundles, run entry by entry through the same paths as single requests. */
@NullMarked
package headroom.server.fhir.bundle;

import org.jspecify.annotations.NullMarked;
