/**
 * Reads tables as people and spreadsheets save them, and writes CSV that is safe to open. What can
 * be read in only one way is read; what is ambiguous is refused with its row and column.
 */
@NullMarked
package headroom.server.support.tabular;

import org.jspecify.annotations.NullMarked;
