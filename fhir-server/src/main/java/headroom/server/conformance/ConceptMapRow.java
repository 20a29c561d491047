package headroom.server.conformance;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.ConceptMap;
import org.hl7.fhir.r4.model.Enumerations.ConceptMapEquivalence;
import org.hl7.fhir.r4.model.Type;
import org.jspecify.annotations.Nullable;

/** One row of a concept map. */
record ConceptMapRow(String map, End from, End to, ConceptMapEquivalence equivalence) {
  /** A concept, with the value set that the map names for its side. */
  record End(Concept concept, @Nullable String valueSet) {}

  static Stream<ConceptMapRow> allOf(ConceptMap map, DefinitionSet edition) {
    List<ConceptMapRow> rows = new ArrayList<>();
    for (var group : map.getGroup()) {
      Side source = Side.of(group.getSource(), map.getSource(), edition);
      Side target = Side.of(group.getTarget(), map.getTarget(), edition);
      for (var from : group.getElement()) {
        for (var to : from.getTarget()) {
          rows.add(
              new ConceptMapRow(
                  map.getUrl(),
                  source.end(from.getCode(), from.getDisplay()),
                  target.end(to.getCode(), to.getDisplay()),
                  to.getEquivalence()));
        }
      }
    }
    return rows.stream();
  }

  ConceptMapRow reversed() {
    return new ConceptMapRow(
        map,
        to,
        from,
        switch (equivalence) {
          case WIDER -> ConceptMapEquivalence.NARROWER;
          case NARROWER -> ConceptMapEquivalence.WIDER;
          default -> equivalence;
        });
  }

  private record Side(String system, @Nullable String valueSet, List<Concept> known) {
    static Side of(String system, @Nullable Type valueSet, DefinitionSet edition) {
      return new Side(
          system,
          valueSet == null ? null : valueSet.primitiveValue(),
          edition.byUrl(CodeSystem.class, system).map(Concept::allOf).orElse(List.of()));
    }

    End end(String code, @Nullable String display) {
      return new End(
          known.stream()
              .filter(each -> each.code().equals(code))
              .findFirst()
              .orElse(new Concept(system, code, Objects.requireNonNullElse(display, code), null)),
          valueSet);
    }
  }
}
