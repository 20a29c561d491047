/** The FHIR endpoint: HAPI's servlet, what is registered with it, and how failures are answered. */
@NullMarked
package headroom.server.fhir.rest;

import org.jspecify.annotations.NullMarked;
