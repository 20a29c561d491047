/** Compliance reports and the diversion timeline, counted from a ledger of what each plan did. */
@NullMarked
package headroom.server.diversion.reports;

import org.jspecify.annotations.NullMarked;
