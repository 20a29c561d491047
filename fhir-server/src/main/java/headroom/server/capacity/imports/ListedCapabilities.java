package headroom.server.capacity.imports;

import headroom.profiles.facility.StatedCapability;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.hl7.fhir.r4.model.Location;

/**
 * What one row of a list says that a facility can treat.
 *
 * @param source the kind of list
 * @param stated what the facility has
 * @param covered the codes on which the row has a view, for or against; it says nothing of the rest
 */
record ListedCapabilities(String source, List<StatedCapability> stated, Set<String> covered) {
  /**
   * Replaces what this kind of list said before. What another says stands, so that two lists never
   * undo each other.
   *
   * @param overrules whether the row also replaces what a client stated, and another list's trauma
   *     level
   */
  void applyTo(Location location, boolean overrules) {
    List<StatedCapability> next = new ArrayList<>(StatedCapability.of(location));
    next.removeIf(
        held ->
            source.equals(held.source())
                ? covered.contains(held.code()) && !stated.contains(held)
                : overrules
                    && ((held.source() == null && covered.contains(held.code()))
                        || stated.stream().anyMatch(given -> isOtherLevel(held, given))));
    List<StatedCapability> kept = List.copyOf(next);
    stated.stream()
        .filter(
            given ->
                kept.stream().noneMatch(held -> held.equals(given) || isOtherLevel(held, given)))
        .forEach(next::add);
    StatedCapability.set(location, next);
  }

  private static boolean isOtherLevel(StatedCapability one, StatedCapability other) {
    return !one.code().equals(other.code()) && scale(one).equals(scale(other));
  }

  private static String scale(StatedCapability capability) {
    return capability.code().replaceFirst("-\\d$", "");
  }
}
