package headroom.rules.language;

import headroom.rules.plan.Capability;
import headroom.rules.plan.Facility;
import headroom.rules.plan.FacilitySet;
import headroom.rules.plan.PatientClass;
import headroom.rules.values.Coded;
import headroom.rules.yaml.YamlNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Reads facilities and groups, and defines the names by which rules select them. */
final class FacilitiesReader {
  private static final List<String> IDENTIFIERS = List.of("ccn", "npi", "nhsn");

  static final String KEYS =
      "id name kind position approximate sample city state ccn npi nhsn tags can assumed ratio takes suits";

  private FacilitiesReader() {}

  static Map<String, Facility> facilities(PlanNames names) {
    YamlNode section = names.root.get("facilities").required();
    Map<String, Facility> facilities = new LinkedHashMap<>();
    section
        .entries()
        .forEach(
            (id, node) -> {
              // A registered id, such as ccn-41009F, need not be one that an author could choose.
              if (!id.equals(node.get("id").optional(YamlNode::text))) {
                PlanNames.id(id, node, PlanNames.ID_LENGTH);
              }
              facilities.put(id, facility(names, id, node));
            });
    facilities.values().forEach(names::define);
    names.define(PlanNames.EDS, select(facilities, "every ED", Facility::isEd), section);
    names.define(PlanNames.ALL, select(facilities, "every facility", Facility::hasStatus), section);
    facilities.forEach(
        (id, facility) ->
            names.define(id, new FacilitySet(facility.name(), List.of(id)), section.get(id)));
    Set<String> tags = new HashSet<>();
    for (Facility facility : facilities.values()) {
      for (String tag : facility.tags()) {
        if (tags.add(tag)) {
          names.define(
              tag,
              select(facilities, "facilities tagged " + tag, other -> other.tags().contains(tag)),
              section.get(facility.id()).get("tags"));
        }
      }
    }
    names.capabilities.forEach(
        (code, capability) ->
            names.defineIfFree(
                "can-" + code,
                select(
                    facilities,
                    "facilities with " + capability.display(),
                    facility -> facility.can(code))));
    return Collections.unmodifiableMap(facilities);
  }

  static Map<String, FacilitySet> groups(PlanNames names) {
    return PlanNames.byId(
        names.root.get("groups"),
        (id, node) -> {
          node.keys("title members");
          FacilitySet group =
              new FacilitySet(
                  node.get("title").or(id, YamlNode::text),
                  node
                      .get("members")
                      .required()
                      .someOf(names.defined("facilities"), "facility")
                      .stream()
                      .filter(names.defined("facilities")::contains)
                      .toList());
          names.define(id, group, node);
          return group;
        });
  }

  /** The registry numbers that a facility is given, by kind. */
  static Map<String, String> identifiers(YamlNode node) {
    Map<String, String> identifiers = new LinkedHashMap<>();
    IDENTIFIERS.stream()
        .filter(kind -> node.get(kind).present())
        .forEach(kind -> identifiers.put(kind, node.get(kind).text()));
    if (identifiers.containsKey("ccn") && identifiers.get("ccn").length() != 6) {
      node.get("ccn").wrong("all six characters, with any leading zero");
    }
    return identifiers;
  }

  private static Facility facility(PlanNames names, String id, YamlNode node) {
    node.keys(KEYS);
    Map<String, String> identifiers = identifiers(node);
    List<String> groups =
        names.root.get("groups").entries().entrySet().stream()
            .filter(
                group ->
                    group
                        .getValue()
                        .get("members")
                        .someOf(names.defined("facilities"), "facility")
                        .contains(id))
            .map(Map.Entry::getKey)
            .toList();
    Facility.Kind part =
        node.get("kind")
            .or(Facility.Kind.ED, kind -> kind.oneOf(Facility.Kind.values(), Coded::code, "kind"));
    List<String> listed = new ArrayList<>(names.capabilities(node.get("can")));
    if (part == Facility.Kind.ED) {
      listed.add(Capability.EMERGENCY);
    }
    List<String> known = Capability.withIncluded(listed, names.capabilities);
    listed.addAll(names.capabilities(node.get("assumed")));
    List<String> capabilities = Capability.withIncluded(listed, names.capabilities);
    return new Facility(
        id,
        node.get("name").text(),
        part,
        Positions.read(node.get("position")),
        node.get("approximate").flag(),
        node.get("sample").flag(),
        node.get("city").optional(YamlNode::text),
        (node.get("state").present() ? node : names.root).get("state").optional(YamlNode::text),
        Collections.unmodifiableMap(identifiers),
        node.get("tags").list(PlanNames::id),
        groups,
        capabilities,
        capabilities.stream().filter(code -> !known.contains(code)).toList(),
        node.get("ratio").or(0, ratio -> ratio.integer(1, 1000)),
        names.patients.read(node.get("takes"), PatientClass.EVERYONE),
        names.patients.read(node.get("suits"), PatientClass.EVERYONE));
  }

  private static FacilitySet select(
      Map<String, Facility> facilities, String label, Predicate<Facility> test) {
    return new FacilitySet(
        label, facilities.values().stream().filter(test).map(Facility::id).toList());
  }
}
