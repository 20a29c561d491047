package headroom.rules.plan;

import java.util.List;

/**
 * Some of a plan's facilities: a group, a tag, or a list of them.
 *
 * @param label the selection in plain words
 * @param ids facility ids, in the plan's order
 */
public record FacilitySet(String label, List<String> ids) {
  public boolean contains(String facility) {
    return ids.contains(facility);
  }
}
