package headroom.rules.language;

import headroom.rules.values.Words;
import headroom.rules.yaml.Spelling;
import headroom.rules.yaml.YamlDocument;
import headroom.rules.yaml.YamlNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Completes the facilities that a plan names without describing. What is looked up is appended to
 * the plan's text as a second YAML document, so that the text means the same for ever.
 */
final class SiteReferences {
  private static final String MARK =
      "\n--- # Looked up among the registered facilities; written anew at each load.\n";
  private static final Pattern SERVER_ID =
      Pattern.compile("[A-Za-z0-9.-]{1," + PlanNames.ID_LENGTH + "}");

  private SiteReferences() {}

  /** The part of a plan's text that its author wrote. */
  static String authored(String text) {
    int mark = text.indexOf(MARK);
    return mark < 0 ? text : text.substring(0, mark);
  }

  /** The text with what the register now says of each facility that lacks a name or a position. */
  static String lookUp(String file, String text, Supplier<List<RegisteredSite>> register) {
    String authored = authored(text);
    var document = new YamlDocument(file);
    YamlNode facilities = document.parse(authored).get("facilities");
    var found = new StringBuilder();
    if (facilities.isMapping()) {
      facilities
          .entries()
          .forEach(
              (key, node) -> {
                if (!node.get("name").present() || !node.get("position").present()) {
                  find(key, node, register.get())
                      .ifPresent(site -> found.append(line(key, node, site)));
                }
              });
    }
    document.requireSound();
    return found.isEmpty() ? authored : authored + MARK + found;
  }

  private static Optional<RegisteredSite> find(
      String key, YamlNode node, List<RegisteredSite> sites) {
    node.keys(FacilitiesReader.KEYS);
    String id = node.get("id").or(key, YamlNode::text);
    Map<String, String> numbers = FacilitiesReader.identifiers(node);
    List<RegisteredSite> found = sites.stream().filter(site -> site.id().equals(id)).toList();
    if (found.isEmpty() && !node.get("id").present() && !numbers.isEmpty()) {
      found =
          sites.stream()
              .filter(
                  site -> !Collections.disjoint(site.identifiers().entrySet(), numbers.entrySet()))
              .toList();
    }
    if (found.isEmpty()) {
      node.problem(
          "%s has no %s, and no registered facility has the id %s%s."
              .formatted(
                  node.name(),
                  node.get("name").present() ? "'position'" : "'name'",
                  Spelling.quote(id),
                  numbers.entrySet().stream()
                      .map(
                          number ->
                              " or the "
                                  + number.getKey()
                                  + " "
                                  + Spelling.quote(number.getValue()))
                      .collect(Collectors.joining())),
          "Give its name and position, or import it first.");
      return Optional.empty();
    }
    if (found.size() > 1) {
      node.problem(
          node.name()
              + " could be "
              + Words.any(found.stream().map(RegisteredSite::id).toList())
              + ".",
          "Say which with 'id'.");
      return Optional.empty();
    }
    RegisteredSite site = found.get(0);
    numbers.forEach(
        (kind, value) -> {
          String held = site.identifiers().getOrDefault(kind, value);
          if (!held.equals(value)) {
            node.get(kind)
                .problem(
                    "The registered facility %s has the %s %s."
                        .formatted(site.id(), kind, Spelling.quote(held)),
                    "Correct the number, or the id.");
          }
        });
    if (!site.open()) {
      node.problem(
          "The registered facility " + site.id() + " is closed.",
          "Leave it out, or give its name and position to reopen it.");
    }
    if (site.position() == null && !node.get("position").present()) {
      node.problem(
          "The registered facility " + site.id() + " has no position.",
          "Add 'position' here, or import a list that has it.");
    }
    return Optional.of(site);
  }

  private static String line(String key, YamlNode node, RegisteredSite site) {
    Map<String, String> details = SiteYaml.details(site);
    details.keySet().removeIf(detail -> node.get(detail).present());
    if (node.entries().containsKey("can") || node.entries().containsKey("assumed")) {
      details.keySet().removeAll(List.of("can", "assumed"));
    }
    return details.entrySet().stream()
        .map(detail -> detail.getKey() + ": " + detail.getValue())
        .collect(Collectors.joining(", ", SiteYaml.quoted(key) + ": {", "}\n"));
  }

  /** The plan's root, in which each facility has what was looked up for it. */
  static YamlNode completed(YamlDocument document, YamlNode root, String text) {
    String authored = authored(text);
    YamlNode facilities = root.get("facilities");
    if (!facilities.isMapping()) {
      return root;
    }
    // Blank lines stand for the author's part, so that a problem has its line in the whole text.
    Map<String, YamlNode> lookedUp =
        authored.equals(text)
            ? Map.of()
            : document
                .parse(authored.replaceAll("[^\n]+", "") + text.substring(authored.length()))
                .entries();
    Map<String, YamlNode> completed = new LinkedHashMap<>();
    facilities
        .entries()
        .forEach(
            (key, node) -> {
              YamlNode found = lookedUp.get(key);
              YamlNode whole = found == null ? node : node.with(found.entries());
              if (!whole.get("name").present() && !whole.get("position").present()) {
                whole
                    .keys(FacilitiesReader.KEYS)
                    .problem(
                        whole.name() + " has no name and position.",
                        "Add them or, if it is a registered facility, pass --facilities LIST, --data-dir or --database-url.");
              }
              completed.put(key, whole);
            });
    return root.with(Map.of("facilities", facilities.with(completed)));
  }

  /**
   * The root with each facility under its {@code id}, which its key then stands for; empty if no
   * facility has another.
   */
  static Optional<YamlNode> underServerIds(YamlDocument document, YamlNode root) {
    YamlNode facilities = root.get("facilities");
    Map<String, YamlNode> byId = new LinkedHashMap<>();
    facilities
        .entries()
        .forEach(
            (key, node) -> {
              String id = node.get("id").or(key, YamlNode::text);
              if (!SERVER_ID.matcher(id).matches()) {
                node.get("id")
                    .wrong("up to " + PlanNames.ID_LENGTH + " letters, digits, hyphens and dots");
              }
              YamlNode earlier = byId.putIfAbsent(id, node);
              if (earlier != null || (!id.equals(key) && facilities.entries().containsKey(id))) {
                node.problem(
                    "%s has the id %s, as %s does."
                        .formatted(
                            node.name(), id, earlier != null ? earlier.name() : Spelling.quote(id)),
                    "Keep one, or give each campus its own id, name and position.");
              }
              document.alias(key, id);
            });
    return byId.keySet().equals(facilities.entries().keySet())
        ? Optional.empty()
        : Optional.of(root.with(Map.of("facilities", facilities.withOnly(byId))));
  }
}
