package headroom.rules.language;

import static java.util.Objects.requireNonNull;

import headroom.rules.plan.Capability;
import headroom.rules.plan.Facility;
import headroom.rules.plan.FacilitySet;
import headroom.rules.plan.Recipient;
import headroom.rules.plan.Roles;
import headroom.rules.plan.Schedule;
import headroom.rules.values.Words;
import headroom.rules.yaml.Spelling;
import headroom.rules.yaml.YamlNode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The names that a plan defines, by which its rules refer to facilities, statuses, modes and roles.
 */
final class PlanNames {
  /** Every ED. */
  static final String EDS = "eds";

  /** Every facility that has a status. */
  static final String ALL = "all";

  private static final Pattern ID = Pattern.compile("[a-z0-9]+(-[a-z0-9]+)*");

  /** Short enough that, with a prefix, an id is still within FHIR's 64 characters. */
  static final int ID_LENGTH = 48;

  final YamlNode root;
  final ZoneId zone;
  final PatientsReader patients;
  final Map<String, Capability> capabilities;

  private final Map<String, Facility> facilities = new LinkedHashMap<>();
  private final Map<String, FacilitySet> selections = new LinkedHashMap<>();

  PlanNames(YamlNode root, ZoneId zone) {
    this.root = root;
    this.zone = zone;
    this.patients =
        new PatientsReader(root.get("patients"), NeedsReader.displays(root.get("needs")));
    this.capabilities = NeedsReader.capabilities(root.get("capabilities"));
  }

  /** Reads a mapping whose keys are ids. */
  static <T> Map<String, T> byId(YamlNode node, BiFunction<String, YamlNode, T> reader) {
    Map<String, T> read = new LinkedHashMap<>();
    node.entries()
        .forEach((id, value) -> read.put(id, reader.apply(id(id, value, ID_LENGTH), value)));
    return Collections.unmodifiableMap(read);
  }

  static String id(YamlNode node) {
    return id(node.text(), node, ID_LENGTH);
  }

  static String id(String id, YamlNode at, int length) {
    if (!id.isEmpty() && (id.length() > length || !ID.matcher(id).matches())) {
      at.problem(
          Spelling.quote(id) + " cannot be an id.",
          "Use up to " + length + " lower-case letters, digits and hyphens.");
    }
    return id;
  }

  /** Figures are the server's codes: its own, or LOINC numbers. */
  static List<String> figures(YamlNode node) {
    return node.list(PlanNames::id).stream().distinct().toList();
  }

  void define(Facility facility) {
    facilities.put(facility.id(), facility);
  }

  void define(String name, FacilitySet sites, YamlNode at) {
    if (selections.putIfAbsent(name, sites) != null) {
      at.problem(
          Spelling.quote(name) + " already names a facility, group or tag.",
          "Choose another name.");
    }
  }

  /** A name of the language's own gives way to one that the plan has chosen. */
  void defineIfFree(String name, FacilitySet sites) {
    if (Stream.of("groups", "roles", "contacts")
        .noneMatch(section -> defined(section).contains(name))) {
      selections.putIfAbsent(name, sites);
    }
  }

  FacilitySet named(String name) {
    return requireNonNull(selections.get(name));
  }

  /** Facilities of any kind, given by id, group or tag. */
  FacilitySet anySites(YamlNode node) {
    List<FacilitySet> parts =
        node.required().someOf(selections.keySet(), "facility, group or tag").stream()
            .map(selections::get)
            .filter(Objects::nonNull)
            .toList();
    Set<String> ids = new HashSet<>();
    parts.forEach(part -> ids.addAll(part.ids()));
    return new FacilitySet(
        Words.all(parts.stream().map(FacilitySet::label).toList()),
        facilities.keySet().stream().filter(ids::contains).toList());
  }

  /** Facilities that have a status; if the node is absent, those of the given name. */
  FacilitySet sites(YamlNode node, String otherwise) {
    FacilitySet sites = node.or(named(otherwise), this::anySites);
    for (String id : sites.ids()) {
      if (!requireNonNull(facilities.get(id)).hasStatus()) {
        node.problem(
            Spelling.quote(id) + " is a station, which has no status.", "Leave it out here.");
      }
    }
    return sites;
  }

  List<String> statuses(YamlNode node) {
    return node.someOf(defined("statuses"), "status");
  }

  List<String> capabilities(YamlNode node) {
    return node.someOf(capabilities.keySet(), "capability");
  }

  String status(YamlNode node) {
    return node.oneOf(defined("statuses"), "status");
  }

  String mode(YamlNode node) {
    return node.oneOf(defined("modes"), "mode");
  }

  List<String> roles(YamlNode node) {
    return node.list(this::role).stream().distinct().toList();
  }

  String role(YamlNode node) {
    String role = node.oneOf(allRoles(), "role");
    if (role.equals(Roles.ADMIN)) {
      node.problem(
          "A plan cannot give duties or powers to admin.",
          "Name the role that the policy names, under 'roles'.");
    }
    return role;
  }

  Schedule schedule(YamlNode node) {
    return new Schedule(
        node.required().list(YamlNode::time).stream().distinct().sorted().toList(), zone);
  }

  /** Facilities, roles and contacts, each once. */
  List<Recipient> recipients(YamlNode node) {
    List<String> choices = new ArrayList<>(selections.keySet());
    choices.addAll(allRoles());
    choices.addAll(defined("contacts"));
    return node.someOf(choices, "recipient").stream().flatMap(this::recipients).distinct().toList();
  }

  private Stream<Recipient> recipients(String name) {
    FacilitySet sites = selections.get(name);
    if (sites != null) {
      return sites.ids().stream()
          .map(
              id ->
                  new Recipient(
                      Recipient.Kind.FACILITY, id, requireNonNull(facilities.get(id)).name()));
    }
    YamlNode contact = root.get("contacts").get(name);
    return Stream.of(
        contact.present()
            ? new Recipient(Recipient.Kind.CONTACT, name, contact.text())
            : new Recipient(
                Recipient.Kind.ROLE, name, root.get("roles").get(name).or(name, YamlNode::text)));
  }

  /** Checks that a role or contact is not also the name of something else that can get a notice. */
  void checkDistinct() {
    Set<String> taken = new HashSet<>(selections.keySet());
    taken.addAll(Roles.BUILT_IN);
    for (String section : List.of("roles", "contacts")) {
      root.get(section)
          .entries()
          .forEach(
              (name, node) -> {
                if (!taken.add(name)) {
                  node.problem(
                      node.name() + " already names a facility, group, tag or role.",
                      "Choose another name.");
                }
              });
    }
  }

  Set<String> defined(String section) {
    return root.get(section).entries().keySet();
  }

  private List<String> allRoles() {
    return Stream.concat(Roles.BUILT_IN.stream(), defined("roles").stream()).toList();
  }
}
