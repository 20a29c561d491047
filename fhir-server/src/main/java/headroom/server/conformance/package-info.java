/**
 * What the server says about itself: the CapabilityStatement, the definitions it serves from
 * memory, the terminology operations and {@code $validate}.
 */
@NullMarked
package headroom.server.conformance;

import org.jspecify.annotations.NullMarked;
