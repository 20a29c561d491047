package headroom.rules.engine;

import java.util.List;
import java.util.Map;

/** A rotation in progress, shared by the active modes that rotate the same EDs. */
final class RotationEntry extends Entry {
  List<String> modes = List.of();
  List<String> members = List.of();
  int round = 1;

  /** Slots taken from this round on: above the ratio when later rounds have been drawn on. */
  Map<String, Integer> used = Map.of();

  Map<String, Integer> counts = Map.of();

  int used(String facility) {
    return used.getOrDefault(facility, 0);
  }

  int count(String facility) {
    return counts.getOrDefault(facility, 0);
  }

  void add(String facility, int patients) {
    used = With.put(used, facility, used(facility) + patients);
    counts = With.put(counts, facility, count(facility) + patients);
  }
}
