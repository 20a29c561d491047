package headroom.server.imports;

import headroom.server.tabular.Table;
import headroom.server.tabular.Unreadable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** What importing a file would do, worked out without changing anything. */
final class Worklist {
  /** What a step does to the stored data. */
  enum Effect {
    CREATED,
    UPDATED,
    UNCHANGED
  }

  /**
   * One facility or report to store.
   *
   * @param action does it inside a transaction, judging anew what is needed
   */
  record Step(int row, Effect expected, Supplier<Effect> action) {}

  private final int rows;
  private final List<Step> steps = new ArrayList<>();
  private final List<Unreadable> errors = new ArrayList<>();
  private final List<String> notes;

  Worklist(Table table) {
    this.rows = table.rows().size();
    this.notes = new ArrayList<>(table.notes());
    if (rows == 0) {
      notes.add("the file has a header but no rows");
    }
  }

  /** Runs some reading of a row. A fault is listed, so that one pass finds all of them. */
  boolean attempt(Runnable reading) {
    try {
      reading.run();
      return true;
    } catch (Unreadable fault) {
      errors.add(fault);
      return false;
    }
  }

  int rows() {
    return rows;
  }

  List<Step> steps() {
    return steps;
  }

  List<Unreadable> errors() {
    return errors;
  }

  List<String> notes() {
    return notes;
  }
}
