package headroom.server.conformance;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeSystem.ConceptDefinitionComponent;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** A member of a code system or a value set. */
record Concept(String system, String code, String display, @Nullable String definition) {
  /** In the code system's order, children after their parent. */
  static List<Concept> allOf(CodeSystem system) {
    return flatten(system.getConcept())
        .map(
            each ->
                new Concept(
                    system.getUrl(),
                    each.getCode(),
                    Objects.requireNonNullElse(each.getDisplay(), each.getCode()),
                    each.getDefinition()))
        .toList();
  }

  /** A coding without a system matches on its code alone. */
  boolean matches(Coding coding) {
    return code.equals(coding.getCode())
        && (!coding.hasSystem() || system.equals(coding.getSystem()));
  }

  boolean mentions(String text) {
    return (code + " " + display).toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT));
  }

  private static Stream<ConceptDefinitionComponent> flatten(
      List<ConceptDefinitionComponent> concepts) {
    return concepts.stream()
        .flatMap(each -> Stream.concat(Stream.of(each), flatten(each.getConcept())));
  }
}
