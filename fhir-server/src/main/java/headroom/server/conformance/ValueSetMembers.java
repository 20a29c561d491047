package headroom.server.conformance;

import ca.uhn.fhir.rest.server.exceptions.UnprocessableEntityException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.hl7.fhir.r4.model.CanonicalType;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ValueSet;
import org.hl7.fhir.r4.model.ValueSet.ConceptSetComponent;

/**
 * Works out the members of a value set. HAPI's in-memory expansion loses their order, which pick
 * lists and paging need, and passes over what it cannot resolve; this keeps the order and refuses.
 */
final class ValueSetMembers {
  /** Each rule scans a code system. Headroom's own value sets have at most two. */
  private static final int MOST_RULES = 100;

  private ValueSetMembers() {}

  static List<Concept> of(ValueSet valueSet, DefinitionSet edition) {
    var compose = valueSet.getCompose();
    if (!compose.hasInclude()
        || compose.getInclude().size() + compose.getExclude().size() > MOST_RULES) {
      throw refusal(
          "ValueSet.compose must have from 1 to " + MOST_RULES + " includes and excludes");
    }
    Set<Concept> members = new LinkedHashSet<>();
    compose.getInclude().forEach(rule -> members.addAll(selectedBy(rule, edition)));
    compose.getExclude().forEach(rule -> selectedBy(rule, edition).forEach(members::remove));
    return List.copyOf(members);
  }

  /** A rule selects what its system and all of its value sets have in common. */
  private static List<Concept> selectedBy(ConceptSetComponent rule, DefinitionSet edition) {
    if (rule.hasFilter()) {
      throw refusal("This server does not expand filters; list the concepts instead");
    }
    List<List<Concept>> parts = new ArrayList<>();
    if (rule.hasSystem()) {
      parts.add(fromSystem(rule, edition));
    }
    for (String url :
        rule.getValueSet().stream()
            .filter(CanonicalType::hasValue)
            .map(CanonicalType::getValue)
            .distinct()
            .toList()) {
      parts.add(
          of(
              edition.valueSet(url).orElseThrow(() -> refusal("Unknown value set " + url)),
              edition));
    }
    if (parts.isEmpty()) {
      throw refusal("Each include and exclude needs a system or a valueSet");
    }
    List<Concept> common = new ArrayList<>(parts.get(0));
    parts.forEach(part -> common.retainAll(new HashSet<>(part)));
    return common;
  }

  private static List<Concept> fromSystem(ConceptSetComponent rule, DefinitionSet edition) {
    String url = rule.getSystem();
    var system = edition.codeSystem(url);
    List<Concept> known = system.map(Concept::allOf).orElse(List.of());
    boolean complete =
        system
            .filter(each -> each.getContent() == CodeSystem.CodeSystemContentMode.COMPLETE)
            .isPresent();
    if (!rule.hasConcept()) {
      if (!complete) {
        throw refusal("This server does not hold all of the code system " + url);
      }
      return known;
    }
    List<Concept> listed = new ArrayList<>();
    for (var concept : rule.getConcept()) {
      var coding = new Coding(url, concept.getCode(), concept.getDisplay());
      var defined = known.stream().filter(each -> each.matches(coding)).findFirst();
      if (!concept.hasCode() || (complete && defined.isEmpty())) {
        throw refusal("The code system " + url + " has no code " + concept.getCode());
      }
      String display = Objects.requireNonNullElse(concept.getDisplay(), concept.getCode());
      listed.add(defined.orElse(new Concept(url, concept.getCode(), display, null)));
    }
    return listed;
  }

  private static UnprocessableEntityException refusal(String message) {
    return new UnprocessableEntityException(message);
  }
}
