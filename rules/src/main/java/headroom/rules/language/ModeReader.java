package headroom.rules.language;

import headroom.rules.plan.Directive;
import headroom.rules.plan.FacilitySet;
import headroom.rules.plan.Mode;
import headroom.rules.plan.PatientClass;
import headroom.rules.values.Coded;
import headroom.rules.yaml.Spelling;
import headroom.rules.yaml.YamlNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads modes: how they start and end, and what they do meanwhile. */
final class ModeReader {
  private ModeReader() {}

  static Mode mode(PlanNames names, String code, YamlNode node) {
    node.keys(
        "title about start when by needs-reason approval includes ends applies-to masks clears converts rotates ignores-preference holds directives");
    Mode.Start start = node.get("start").oneOf(Mode.Start.values(), Coded::code, "way to start");
    if (start != Mode.Start.MANUAL) {
      node.get("when").required();
    } else if (node.get("when").present()) {
      node.get("when")
          .problem(
              "A manual mode has no condition.",
              "Use 'start: proposed' or 'start: automatic', or leave out 'when'.");
    }
    if (start != Mode.Start.AUTOMATIC) {
      node.get("by").required();
    }
    return new Mode(
        code,
        node.get("title").or(code, YamlNode::text),
        node.get("about").or("", YamlNode::text),
        start,
        node.get("when").optional(when -> trigger(names, when)),
        names.roles(node.get("by")),
        node.get("needs-reason").flag(),
        names.roles(node.get("approval")),
        node.get("includes").optional(names::mode),
        ending(names, node.get("ends")),
        overrides(names, node),
        routing(names, node));
  }

  static List<Directive> directives(PlanNames names, YamlNode node) {
    return List.copyOf(
        PlanNames.byId(
                node,
                (code, directive) ->
                    directive.isMapping()
                        ? new Directive(
                            code,
                            directive.keys("text for except").get("text").text(),
                            names.patients.read(directive.get("for"), PatientClass.EVERYONE),
                            names.patients.read(directive.get("except"), PatientClass.NOBODY))
                        : new Directive(
                            code, directive.text(), PatientClass.EVERYONE, PatientClass.NOBODY))
            .values());
  }

  private static Mode.Trigger trigger(PlanNames names, YamlNode node) {
    FacilitySet among = names.sites(node.get("among"), PlanNames.EDS);
    if (node.get("figure").present()) {
      return new Mode.Figure(
          BandReader.band(node, BandReader.FRESH_FOR, "among", "reporting"),
          among,
          node.get("reporting").or(among.ids().size(), count -> BandReader.atLeast(count, among)));
    }
    node.keys("at-least more-than among showing same-status figure");
    if (node.get("at-least").present() && node.get("more-than").present()) {
      node.problem("This condition has two thresholds.", "Keep 'at-least' or 'more-than'.");
    }
    return new Mode.Count(
        node.get("more-than").present()
            ? BandReader.moreThan(node.get("more-than"), among)
            : BandReader.atLeast(node.get("at-least"), among),
        among,
        names.statuses(node.get("showing").required()),
        node.get("same-status").flag());
  }

  private static Mode.Ending ending(PlanNames names, YamlNode node) {
    node.keys("at after with-condition survey");
    return new Mode.Ending(
        node.get("at").optional(names::schedule),
        node.get("after").optional(YamlNode::duration),
        node.get("with-condition").flag(),
        node.get("survey").optional(survey -> survey(names, survey)));
  }

  private static Mode.Survey survey(PlanNames names, YamlNode node) {
    node.keys("at decide-after ask showing silence-is-no end-if-at-most");
    List<String> showing = names.statuses(node.get("showing").required());
    return new Mode.Survey(
        names.schedule(node.get("at")),
        node.get("decide-after").duration(),
        names.sites(node.get("ask"), PlanNames.EDS),
        showing,
        node.get("silence-is-no").someOf(showing, "surveyed status"),
        node.get("end-if-at-most").integer(0, 10_000));
  }

  private static Mode.Overrides overrides(PlanNames names, YamlNode node) {
    Map<String, String> converts = new LinkedHashMap<>();
    node.get("converts")
        .entries()
        .forEach(
            (from, to) -> {
              if (!names.defined("statuses").contains(from)) {
                to.problem(
                    "Unknown status " + to.name() + ".",
                    Spelling.suggest(from, names.defined("statuses")));
              }
              converts.put(from, names.status(to));
            });
    return new Mode.Overrides(
        names.sites(node.get("applies-to"), PlanNames.EDS),
        names.statuses(node.get("masks")),
        names.statuses(node.get("clears")),
        Collections.unmodifiableMap(converts));
  }

  private static Mode.Routing routing(PlanNames names, YamlNode node) {
    YamlNode rotates = node.get("rotates");
    Mode.Order order =
        rotates.isMapping()
            ? new Mode.Order(
                rotates
                    .keys("order each")
                    .get("order")
                    .required()
                    .list(turn -> names.sites(turn, PlanNames.EDS)),
                rotates.get("each").optional(YamlNode::duration))
            : null;
    return new Mode.Routing(
        order != null || rotates.flag(),
        order,
        node.get("ignores-preference").flag(),
        node.get("holds")
            .list(
                hold ->
                    new Mode.Hold(
                        names.patients.read(
                            hold.keys("for approver").get("for"), PatientClass.EVERYONE),
                        names.role(hold.get("approver")))),
        directives(names, node.get("directives")));
  }
}
