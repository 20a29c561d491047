package headroom.rules.engine.core.state;

import java.util.List;
import java.util.Map;

/** A rotation in progress, shared by the active modes that rotate the same EDs. */
public final class RotationEntry extends StoredEntry {
  public List<String> modes = List.of();
  public List<String> members = List.of();
  public int round = 1;

  /** In a fixed order, how many turns of one patient have been taken. */
  public int turns;

  /** Slots taken from this round on: above the ratio when later rounds have been drawn on. */
  public Map<String, Integer> used = Map.of();

  Map<String, Integer> counts = Map.of();

  public int used(String facility) {
    return used.getOrDefault(facility, 0);
  }

  public int count(String facility) {
    return counts.getOrDefault(facility, 0);
  }

  public void add(String facility, int patients) {
    used = Copies.put(used, facility, used(facility) + patients);
    counts = Copies.put(counts, facility, count(facility) + patients);
  }
}
