package headroom.rules.language;

import headroom.rules.plan.Capability;
import headroom.rules.plan.NeedRule;
import headroom.rules.plan.Patient;
import headroom.rules.plan.Urgency;
import headroom.rules.values.Coded;
import headroom.rules.yaml.YamlNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads capabilities, and the needs that call for them. A plan adds to the built-in ones, or amends
 * them.
 */
final class NeedsReader {
  private NeedsReader() {}

  static Map<String, Capability> capabilities(YamlNode section) {
    Map<String, Capability> all = new LinkedHashMap<>(Capability.BUILT_IN);
    List<String> codes =
        Stream.concat(all.keySet().stream(), section.entries().keySet().stream()).toList();
    all.putAll(
        PlanNames.byId(
            section,
            (code, node) -> {
              if (Capability.BUILT_IN.containsKey(code)) {
                node.problem(
                    node.name() + " is a capability of every plan.",
                    "Leave it out, or choose another name.");
              }
              return node.isMapping()
                  ? new Capability(
                      code,
                      node.keys("title includes").get("title").text(),
                      node.get("includes").someOf(codes, "capability"))
                  : new Capability(code, node.text(), List.of());
            }));
    return Collections.unmodifiableMap(all);
  }

  /**
   * How each need reads within a sentence, by code. Classes of patients want this before the needs
   * are read.
   */
  static Map<String, String> displays(YamlNode section) {
    Map<String, String> displays = new LinkedHashMap<>();
    NeedRule.BUILT_IN.forEach(need -> displays.put(need.code(), need.display()));
    section
        .entries()
        .forEach(
            (code, node) ->
                displays.put(
                    code,
                    node.get("title")
                        .or(
                            displays.getOrDefault(code, NeedRule.plain(code).display()),
                            YamlNode::text)));
    return displays;
  }

  static Map<String, NeedRule> needs(PlanNames names) {
    YamlNode section = names.root.get("needs");
    Map<String, NeedRule> all =
        new LinkedHashMap<>(PlanNames.byId(section, (code, node) -> NeedRule.plain(code)));
    // A region's own need is the more particular, so it chooses first.
    all.keySet().removeAll(Patient.NEEDS);
    NeedRule.BUILT_IN.forEach(need -> all.put(need.code(), need));
    all.replaceAll((code, usual) -> amended(names, usual, section.get(code)));
    return Collections.unmodifiableMap(all);
  }

  private static NeedRule amended(PlanNames names, NeedRule usual, YamlNode node) {
    node.keys("title urgency for implies calls-for child-calls-for within");
    YamlNode callsFor = node.get("calls-for");
    return new NeedRule(
        usual.code(),
        node.get("title").or(usual.display(), YamlNode::text),
        node.get("urgency")
            .or(usual.urgency(), value -> value.oneOf(Urgency.values(), Coded::code, "urgency")),
        names.patients.read(node.get("for"), usual.impliedFor()),
        node.get("implies").or(usual.implies(), names.patients::needs),
        callsFor.or(usual.callsFor(), names::capabilities),
        node.get("child-calls-for")
            .or(callsFor.present() ? List.of() : usual.childCallsFor(), names::capabilities),
        node.get("within").optional(YamlNode::duration));
  }
}
