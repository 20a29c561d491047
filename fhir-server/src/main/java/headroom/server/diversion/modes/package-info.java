/** Starting and ending modes, changing ratios, and taking back a request for approval. */
@NullMarked
package headroom.server.diversion.modes;

import org.jspecify.annotations.NullMarked;
