/** Takes in capacity reports and keeps the ledger of every facility's counts over time. */
@NullMarked
package headroom.server.capacity.intake;

import org.jspecify.annotations.NullMarked;
