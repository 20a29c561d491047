package headroom.rules.language;

import headroom.rules.plan.PatientClass;
import headroom.rules.plan.PatientClass.Criteria;
import headroom.rules.values.Words;
import headroom.rules.yaml.YamlNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a class of patients: a list of criteria and of names from the plan's {@code patients}. */
final class PatientsReader {
  private final Map<String, List<Criteria>> named = new LinkedHashMap<>();

  private final Map<String, String> needs;

  /** {@code needs} has the plan's needs as they read within a sentence, by code. */
  PatientsReader(YamlNode definitions, Map<String, String> needs) {
    this.needs = needs;
    // A definition may use those above it, which rules out circles.
    PlanNames.byId(
        definitions,
        (name, node) -> {
          List<Criteria> criteria = criteria(node.required());
          named.put(name, criteria);
          return criteria;
        });
  }

  PatientClass read(YamlNode node, PatientClass otherwise) {
    if (!node.present()) {
      return otherwise;
    }
    List<Criteria> anyOf = criteria(node);
    return anyOf.isEmpty()
        ? PatientClass.NOBODY
        : new PatientClass(
            String.join(", or ", anyOf.stream().map(this::describe).toList()), anyOf);
  }

  List<String> needs(YamlNode node) {
    return node.someOf(needs.keySet(), "need");
  }

  private String anyOf(List<String> codes) {
    return Words.any(codes.stream().map(code -> needs.getOrDefault(code, code)).toList());
  }

  private List<Criteria> criteria(YamlNode node) {
    return node.items().stream()
        .flatMap(
            item ->
                item.isMapping()
                    ? Stream.of(one(item))
                    : named
                        .getOrDefault(item.oneOf(named.keySet(), "class of patients"), List.of())
                        .stream())
        .distinct()
        .toList();
  }

  private Criteria one(YamlNode node) {
    node.keys(
        "needs without-needs acuity time-critical child age-up-to trauma-score-under transfer insists discharged-here affected");
    return new Criteria(
        needs(node.get("needs")),
        needs(node.get("without-needs")),
        node.get("acuity")
            .optional(
                acuity -> acuity.oneOf(List.of("stable", "critical"), "acuity").equals("critical")),
        node.get("time-critical").optional(YamlNode::flag),
        node.get("child").optional(YamlNode::flag),
        node.get("age-up-to").optional(age -> age.integer(0, 130)),
        node.get("trauma-score-under").optional(score -> score.integer(0, 17)),
        node.get("transfer").optional(YamlNode::flag),
        node.get("insists").optional(YamlNode::flag),
        node.get("discharged-here").optional(YamlNode::flag),
        node.get("affected").optional(YamlNode::flag));
  }

  private String describe(Criteria criteria) {
    StringJoiner words = new StringJoiner(" ");
    either(words, criteria.critical(), "critical", "stable");
    either(words, criteria.timeCritical(), "time-critical", "routine");
    either(words, criteria.affected(), "affected", "unaffected");
    either(words, criteria.child(), "children", "adults");
    if (criteria.child() == null) {
      words.add("patients");
    }
    if (criteria.ageUpTo() != null) {
      words.add("aged " + criteria.ageUpTo() + " or under");
    }
    if (!criteria.needs().isEmpty()) {
      words.add("with " + anyOf(criteria.needs()));
    }
    if (!criteria.withoutNeeds().isEmpty()) {
      words.add("(not " + anyOf(criteria.withoutNeeds()) + ")");
    }
    if (criteria.traumaScoreUnder() != null) {
      words.add("with a trauma score under " + criteria.traumaScoreUnder());
    }
    either(words, criteria.transfer(), "being transferred", "not being transferred");
    either(words, criteria.insists(), "who insist", "who do not insist");
    either(
        words,
        criteria.dischargedHere(),
        "recently discharged from there",
        "not recently discharged from there");
    return words.toString();
  }

  private static void either(StringJoiner words, @Nullable Boolean test, String yes, String no) {
    if (test != null) {
      words.add(test ? yes : no);
    }
  }
}
