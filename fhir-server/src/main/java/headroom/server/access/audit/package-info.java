/** The audit trail: what is recorded, and how a flood is kept out of it. */
@NullMarked
package headroom.server.access.audit;

import org.jspecify.annotations.NullMarked;
