/** The watched folder: its senders, the taking of their files, and notices of their silence. */
@NullMarked
package headroom.server.capacity.inbox;

import org.jspecify.annotations.NullMarked;
