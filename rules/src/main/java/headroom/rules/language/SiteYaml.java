package headroom.rules.language;

import headroom.rules.values.Position;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Writes a registered facility as a plan would describe it. */
final class SiteYaml {
  private SiteYaml() {}

  /** The keys of a plan's facility, each with its value as YAML. */
  static Map<String, String> details(RegisteredSite site) {
    Map<String, String> details = new LinkedHashMap<>();
    details.put("id", quoted(site.id()));
    details.put("name", quoted(site.name()));
    Position position = site.position();
    if (position != null) {
      details.put(
          "position",
          "[" + degrees(position.latitude()) + ", " + degrees(position.longitude()) + "]");
    }
    if (site.city() != null) {
      details.put("city", quoted(site.city()));
    }
    if (site.state() != null) {
      details.put("state", quoted(site.state()));
    }
    new TreeMap<>(site.identifiers())
        .forEach(
            (kind, value) -> {
              if (!kind.equals("ccn") || value.length() == 6) {
                details.put(kind, quoted(value));
              }
            });
    if (!site.can().isEmpty()) {
      details.put("can", site.can().toString());
    }
    if (!site.assumed().isEmpty()) {
      details.put("assumed", site.assumed().toString());
    }
    return details;
  }

  /** Any text as a YAML value on one line. */
  static String quoted(String text) {
    return '"'
        + text.replaceAll("[\\p{C}\\p{Z}]+", " ").replace("\\", "\\\\").replace("\"", "\\\"")
        + '"';
  }

  /** Seven places are a centimetre. */
  private static String degrees(double value) {
    return BigDecimal.valueOf(value)
        .setScale(7, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }
}
