package headroom.server.capacity.imports;

import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.UnreadableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** What importing a file would do, worked out without changing anything. */
final class ImportWorklist {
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
  private final List<UnreadableException> errors = new ArrayList<>();
  private final List<String> notes;
  private final Map<String, Instant> counted = new TreeMap<>();

  ImportWorklist(Table table) {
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
    } catch (UnreadableException fault) {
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

  List<UnreadableException> errors() {
    return errors;
  }

  List<String> notes() {
    return notes;
  }

  /** Notes that the file has a count of this facility and time. */
  void covers(String facility, Instant at) {
    counted.merge(facility, at, BinaryOperator.maxBy(Comparator.<Instant>naturalOrder()));
  }

  Map<String, Instant> counted() {
    return counted;
  }
}
