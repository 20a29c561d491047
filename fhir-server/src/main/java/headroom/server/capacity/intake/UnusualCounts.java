package headroom.server.capacity.intake;

import headroom.profiles.capacity.CapacityReport;
import headroom.terminology.Canonical;
import headroom.terminology.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Observation;

/**
 * Marks a report that is far from the one before. It is stored all the same: a surge looks like a
 * slip.
 */
final class UnusualCounts {
  private static final String SYSTEM = Canonical.codeSystem("report-mark");
  private static final String CODE = "unusual-count";

  /**
   * An extra or a missing digit passes both (4 to 40, 400 to 40); an ED that empties overnight does
   * not.
   */
  private static final int FACTOR = 5;

  private static final int MARGIN = 20;

  /** Minutes, which fall to nothing as soon as one ambulance is released. */
  private static final String JUMPS_BY_NATURE = "longest-wait";

  private UnusualCounts() {}

  /**
   * Marks a new report if it needs that, and gives the warning for its sender.
   *
   * @param last the counts before it, by figure code
   */
  static Optional<String> check(
      Observation observation, CapacityReport report, Map<String, Integer> last) {
    List<String> far = new ArrayList<>();
    report
        .counts()
        .forEach(
            (figure, count) -> {
              Integer before = last.get(figure.code());
              if (before != null && !usualBefore(figure, count).contains(before)) {
                far.add(figure.display() + " went from " + before + " to " + count);
              }
            });
    if (far.isEmpty()) {
      return Optional.empty();
    }
    mark(observation);
    return Optional.of(
        "Far from the last count: "
            + String.join("; ", far)
            + ". The report is stored and marked as unusual; correct it if it is wrong.");
  }

  /** The counts from which it is no great step to this one. */
  static Span usualBefore(Figure figure, int count) {
    return figure.code().equals(JUMPS_BY_NATURE)
        ? new Span(0, Integer.MAX_VALUE)
        : new Span(Math.floorDiv(count - MARGIN, FACTOR) + 1, (long) FACTOR * count + MARGIN - 1);
  }

  /** Counts from one to another, both included. */
  record Span(long least, long most) {
    boolean contains(int count) {
      return least <= count && count <= most;
    }
  }

  static void mark(Observation report) {
    report.addCategory().addCoding(new Coding(SYSTEM, CODE, "Unusual count"));
  }

  static boolean isMarked(Observation report) {
    return report.getCategory().stream().anyMatch(category -> category.hasCoding(SYSTEM, CODE));
  }

  static void unmark(Observation report) {
    report.getCategory().removeIf(category -> category.hasCoding(SYSTEM, CODE));
  }
}
