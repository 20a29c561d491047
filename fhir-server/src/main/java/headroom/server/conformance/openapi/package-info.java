/** The OpenAPI document, made from the CapabilityStatement, and the page that shows it. */
@NullMarked
package headroom.server.conformance.openapi;

import org.jspecify.annotations.NullMarked;
