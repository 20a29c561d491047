/** Answering what a plan asks: approvals, surveys, roll calls, reports, polls and receipts. */
@NullMarked
package headroom.server.diversion.duties;

import org.jspecify.annotations.NullMarked;
