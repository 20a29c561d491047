package headroom.terminology;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.Coding;
import org.jspecify.annotations.Nullable;

/** The capabilities that any facility may have, whatever its plan. */
public final class BuiltInCapabilities {
  public static final String SYSTEM = Canonical.codeSystem("capability");
  private static final Map<String, CodeSystem.ConceptDefinitionComponent> CONCEPTS =
      new LinkedHashMap<>();

  static {
    Terminology.get(CodeSystem.class, "capability")
        .getConcept()
        .forEach(concept -> CONCEPTS.put(concept.getCode(), concept));
  }

  private BuiltInCapabilities() {}

  public static List<String> codes() {
    return List.copyOf(CONCEPTS.keySet());
  }

  public static boolean has(@Nullable String code) {
    return CONCEPTS.containsKey(code);
  }

  /** A new Coding of one of {@link #codes}. */
  public static Coding coding(String code) {
    return new Coding(SYSTEM, code, concept(code).getDisplay());
  }

  /** These capabilities and all that they include, in the order of {@link #codes}. */
  public static List<String> withIncluded(Collection<String> codes) {
    Set<String> found = new HashSet<>();
    Deque<String> next = new ArrayDeque<>(codes);
    while (!next.isEmpty()) {
      String code = next.pop();
      if (found.add(code)) {
        concept(code)
            .getProperty()
            .forEach(includes -> next.add(includes.getValue().primitiveValue()));
      }
    }
    return CONCEPTS.keySet().stream().filter(found::contains).toList();
  }

  private static CodeSystem.ConceptDefinitionComponent concept(String code) {
    return Objects.requireNonNull(CONCEPTS.get(code), code);
  }
}
