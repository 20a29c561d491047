/**
 * HAPI's JPA storage, set up for the few resource types and search parameters that Headroom serves.
 */
@NullMarked
package headroom.server.storage;

import org.jspecify.annotations.NullMarked;
