/**
 * Takes in US SAFR and SANER reports, bare or in a Bundle. The original is stored as it came, and
 * its counts become a capacity report that links to it.
 */
@NullMarked
package headroom.server.capacity.safr;

import org.jspecify.annotations.NullMarked;
