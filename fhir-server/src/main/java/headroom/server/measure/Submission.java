package headroom.server.measure;

import headroom.profiles.capacity.CapacityReport;
import headroom.server.capacity.Receipts;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** What one original, a Bundle or a bare MeasureReport, was read to say. */
record Submission(List<Part> parts, List<String> warnings) {
  /**
   * One MeasureReport's counts.
   *
   * @param identity what tells it from another report of the same counts
   */
  record Part(String facility, CapacityReport report, List<String> identity) {}

  /** Equal for two originals of one type that say the same, whatever their ids and placeholders. */
  UUID key(String type) {
    List<String> said = new ArrayList<>(List.of(type));
    for (Part part : parts) {
      said.add(part.facility());
      said.addAll(part.identity());
      part.report().counts().entrySet().stream()
          .map(count -> count.getKey().code() + "=" + count.getValue())
          .sorted()
          .forEach(said::add);
    }
    return Receipts.key(said);
  }
}
