package headroom.rules.plan;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Something that a facility can treat, or has.
 *
 * @param display as it reads within a sentence
 * @param includes the capabilities that come with it, such as the lesser trauma levels
 */
public record Capability(String code, String display, List<String> includes) {
  /** What every ED has. */
  public static final String EMERGENCY = "emergency";

  public static final String PEDIATRICS = "pediatrics";

  /** Those that every plan knows, by code. */
  public static final Map<String, Capability> BUILT_IN =
      byCode(
          of(EMERGENCY, "emergency care"),
          of("inpatient", "inpatient beds"),
          of("ct", "CT"),
          of("helipad", "a helipad"),
          of(PEDIATRICS, "pediatrics"),
          of("obstetrics", "obstetrics"),
          of("pci", "PCI"),
          of("stroke", "stroke care"),
          of("comprehensive-stroke", "comprehensive stroke care", "stroke"),
          of("burn", "burn care"),
          of("pediatric-burn", "pediatric burn care"),
          of("dialysis", "dialysis"),
          of("transplant", "transplant care"),
          of("hyperbaric", "hyperbaric therapy"),
          of("psychiatric", "psychiatric care"),
          of("trauma-1", "Level I trauma care", "trauma-2"),
          of("trauma-2", "Level II trauma care", "trauma-3"),
          of("trauma-3", "Level III trauma care", "trauma-4"),
          of("trauma-4", "Level IV trauma care", "trauma-5"),
          of("trauma-5", "Level V trauma care"),
          of("pediatric-trauma-1", "Level I pediatric trauma care", "pediatric-trauma-2"),
          of("pediatric-trauma-2", "Level II pediatric trauma care"));

  /**
   * These codes and all that they include, in the order of the known ones. Unknown codes are left
   * out.
   */
  public static List<String> withIncluded(Collection<String> codes, Map<String, Capability> known) {
    Set<String> all = new HashSet<>();
    Deque<String> left = new ArrayDeque<>(codes);
    while (!left.isEmpty()) {
      Capability next = known.get(left.remove());
      if (next != null && all.add(next.code())) {
        left.addAll(next.includes());
      }
    }
    return known.keySet().stream().filter(all::contains).toList();
  }

  private static Capability of(String code, String display, String... includes) {
    return new Capability(code, display, List.of(includes));
  }

  private static Map<String, Capability> byCode(Capability... all) {
    Map<String, Capability> byCode = new LinkedHashMap<>();
    Stream.of(all).forEach(one -> byCode.put(one.code(), one));
    return Collections.unmodifiableMap(byCode);
  }
}
