/**
 * Imports bed counts and facility lists from spreadsheets, by command and by upload. A file is
 * checked whole before any of it is stored, and importing it again changes nothing.
 */
@NullMarked
package headroom.server.capacity.imports;

import org.jspecify.annotations.NullMarked;
