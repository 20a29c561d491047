package headroom.rules.language;

import headroom.rules.plan.Facility;
import headroom.rules.plan.Plan;
import headroom.rules.values.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** What an author should know of how a plan's facilities stand to the registered ones. */
public final class SiteWarnings {
  /** Lists place one hospital at its gate, its ED or the middle of its campus. */
  private static final double SAME_CAMPUS_KM = 1;

  private SiteWarnings() {}

  /** Possible duplicates first, then the facilities whose id on a server is not their key. */
  public static List<String> of(Plan plan, List<RegisteredSite> register) {
    List<String> warnings = new ArrayList<>();
    List<RegisteredSite> others =
        register.stream()
            .filter(site -> site.open() && !plan.facilities().containsKey(site.id()))
            .toList();
    List<String> keys = List.copyOf(Plans.underOwnKeys(plan).facilities().keySet());
    List<String> renamed = new ArrayList<>();
    int index = 0;
    for (Facility facility : plan.facilities().values()) {
      String key = keys.get(index++);
      if (!key.equals(facility.id())) {
        renamed.add(key + " is " + facility.id());
      } else if (facility.hasStatus()) {
        for (RegisteredSite site : others) {
          likeness(facility, site)
              .ifPresent(
                  likeness ->
                      warnings.add(
                          "%s may duplicate the registered facility %s (%s): %s. If they are one, give it 'id: %s'; otherwise its bed counts may go to the other."
                              .formatted(key, site.id(), site.name(), likeness, site.id())));
        }
      }
    }
    if (!renamed.isEmpty()) {
      warnings.add(
          "Logins, URLs and reports use a facility's id, not its key: "
              + (renamed.size() > 3 ? renamed.get(0) + ", and so on" : String.join(", ", renamed))
              + ".");
    }
    return warnings;
  }

  private static Optional<String> likeness(Facility facility, RegisteredSite site) {
    for (Map.Entry<String, String> number : facility.identifiers().entrySet()) {
      String held = site.identifiers().get(number.getKey());
      if (held != null) {
        return held.equals(number.getValue())
            ? Optional.of("both have the " + number.getKey() + " " + held)
            : Optional.empty();
      }
    }
    Position position = site.position();
    if (position == null) {
      return facility.state() != null
              && facility.state().equalsIgnoreCase(site.state())
              && words(facility.name()).equals(words(site.name()))
          ? Optional.of("they have one name and state")
          : Optional.empty();
    }
    return position.kilometresTo(facility.position()) <= SAME_CAMPUS_KM
            && words(facility.name()).get(0).equals(words(site.name()).get(0))
        ? Optional.of("their names are alike, and they are within a kilometre")
        : Optional.empty();
  }

  private static List<String> words(String name) {
    return List.of(
        name.toLowerCase(Locale.ROOT)
            .replaceFirst("^the ", "")
            .replace("saint ", "st ")
            .replaceAll("[^\\p{L}\\p{N} ]", "")
            .split(" +", -1));
  }
}
