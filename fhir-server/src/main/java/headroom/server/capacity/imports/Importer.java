package headroom.server.capacity.imports;

import headroom.server.access.Caller;

/** Reads one kind of table. */
public interface Importer {
  /**
   * Checks every row and changes nothing; throws {@link Unreadable} for a fault of the whole file.
   */
  ImportWorklist plan(ImportJob job, Caller caller);
}
