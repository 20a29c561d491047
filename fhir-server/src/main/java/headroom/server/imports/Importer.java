package headroom.server.imports;

import headroom.server.access.Caller;

/** Reads one kind of table. */
interface Importer {
  /**
   * Checks every row and changes nothing; throws {@link Unreadable} for a fault of the whole file.
   */
  Worklist plan(Job job, Caller caller);
}
