/** Compliance reports and the diversion timeline, counted from a ledger of what each plan did. */
@NullMarked
package headroom.server.reports;

import org.jspecify.annotations.NullMarked;
