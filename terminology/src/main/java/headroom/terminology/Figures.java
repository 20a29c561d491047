package headroom.terminology;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toUnmodifiableMap;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ConceptMap;
import org.hl7.fhir.r4.model.ConceptMap.SourceElementComponent;
import org.jspecify.annotations.Nullable;

/** Every {@link Figure}, found by any of the names that senders use for it. */
public final class Figures {
  private static final List<Figure> ALL = load();
  private static final Map<String, Figure> BY_CODE =
      ALL.stream().collect(toUnmodifiableMap(figure -> fold(figure.code()), identity()));
  private static final Map<String, Figure> BY_NHSN_NAME = bySourceCode("nhsn-to-loinc");
  private static final Map<String, Figure> BY_SANER_CODE = bySourceCode("saner-to-figure");

  private Figures() {}

  /** Headroom's own figures, then LOINC's. */
  public static List<Figure> all() {
    return ALL;
  }

  /** The figure with exactly this system and code. */
  public static Optional<Figure> of(Coding coding) {
    return byCode(coding.getCode()).filter(figure -> figure.is(coding));
  }

  /** The first figure among the concept's codings, by exact system and code. */
  public static Optional<Figure> in(CodeableConcept concept) {
    return concept.getCoding().stream().flatMap(coding -> of(coding).stream()).findFirst();
  }

  /** Like {@link #of}, but also reads SAFR ballot codes, SANER codes and codes with no system. */
  public static Optional<Figure> translate(Coding coding) {
    if (!coding.hasSystem()) {
      return byAnyName(coding.getCode());
    }
    if (Systems.SAFR_BALLOT.equals(coding.getSystem())) {
      return byNhsnName(coding.getCode());
    }
    // SANER changed its system URL several times before release, and senders kept each of them.
    if (fold(coding.getSystem()).contains("saner")) {
      return bySanerCode(coding.getCode());
    }
    return of(coding);
  }

  /** Reads what a person typed: {@code system|code}, or a bare code, NHSN name or SANER code. */
  public static Optional<Figure> parse(String text) {
    int bar = text.indexOf('|');
    if (bar < 0) {
      return byAnyName(text);
    }
    return translate(
        new Coding()
            .setSystem(text.substring(0, bar).strip())
            .setCode(text.substring(bar + 1).strip()));
  }

  public static Optional<Figure> byCode(@Nullable String code) {
    return find(BY_CODE, code);
  }

  /** Finds a figure by its current or its ballot NHSN name. */
  public static Optional<Figure> byNhsnName(@Nullable String name) {
    return find(BY_NHSN_NAME, name);
  }

  public static Optional<Figure> bySanerCode(@Nullable String code) {
    return find(BY_SANER_CODE, code);
  }

  private static Optional<Figure> byAnyName(@Nullable String name) {
    return byCode(name).or(() -> byNhsnName(name)).or(() -> bySanerCode(name));
  }

  private static Optional<Figure> find(Map<String, Figure> index, @Nullable String key) {
    return Optional.ofNullable(key).map(Figures::fold).map(index::get);
  }

  private static String fold(String key) {
    return key.strip().toLowerCase(Locale.ROOT);
  }

  private static List<Figure> load() {
    Map<String, String> names =
        mappings("nhsn-to-loinc")
            .collect(
                toMap(Figures::target, SourceElementComponent::getCode, (current, old) -> current));
    return Stream.of("capacity", "loinc-bed-capacity")
        .map(id -> Terminology.get(CodeSystem.class, id))
        .flatMap(
            system ->
                system.getConcept().stream()
                    .map(
                        concept ->
                            new Figure(
                                system.getUrl(),
                                concept.getCode(),
                                concept.getDisplay(),
                                names.getOrDefault(concept.getCode(), concept.getCode()))))
        .toList();
  }

  private static Map<String, Figure> bySourceCode(String conceptMap) {
    return mappings(conceptMap)
        .collect(
            toUnmodifiableMap(
                mapping -> fold(mapping.getCode()),
                mapping -> Objects.requireNonNull(BY_CODE.get(target(mapping)))));
  }

  private static Stream<SourceElementComponent> mappings(String conceptMap) {
    return Terminology.get(ConceptMap.class, conceptMap).getGroup().stream()
        .flatMap(group -> group.getElement().stream());
  }

  private static String target(SourceElementComponent mapping) {
    return mapping.getTargetFirstRep().getCode();
  }
}
