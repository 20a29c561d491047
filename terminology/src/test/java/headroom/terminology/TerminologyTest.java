package headroom.terminology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.CodeSystem;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ConceptMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TerminologyTest {
  @ParameterizedTest
  @ValueSource(
      classes = {
        EdStatus.class,
        ObservationCode.class,
        Acuity.class,
        Need.class,
        TaskCode.class,
        DestinationReason.class
      })
  void anEnumHasTheConceptsOfItsCodeSystem(Class<? extends CodedConcept> type) {
    List<? extends CodedConcept> constants = List.of(type.getEnumConstants());

    assertThat(constants.stream().map(each -> each.code() + " " + each.display()))
        .containsExactlyInAnyOrderElementsOf(
            concepts(constants.get(0).system())
                .map(each -> each.getCode() + " " + each.getDisplay())
                .toList());
  }

  @Test
  void aConceptIsFoundOnlyInItsOwnSystem() {
    var concept = new CodeableConcept(new Coding("urn:other", "open", null));
    assertThat(CodedConcept.firstIn(EdStatus.values(), concept)).isEmpty();

    assertThat(CodedConcept.firstIn(EdStatus.values(), concept.addCoding(EdStatus.CLOSED.coding())))
        .contains(EdStatus.CLOSED);
    assertThat(EdStatus.of("diverting")).contains(EdStatus.DIVERTING);
    assertThat(EdStatus.of(null)).isEmpty();
  }

  @Test
  void conceptMapsUseOnlyCodesThatExist() {
    var groups = shipped(ConceptMap.class).flatMap(map -> map.getGroup().stream()).toList();
    assertThat(groups).isNotEmpty();
    for (var group : groups) {
      for (var element : group.getElement()) {
        assertDefinedIfOurs(group.getSource(), element.getCode());
        assertDefinedIfOurs(group.getTarget(), element.getTargetFirstRep().getCode());
      }
    }
  }

  @Test
  void changingACopyLeavesTheOriginal() {
    Terminology.get(CodeSystem.class, "acuity").getConcept().clear();

    assertThat(Terminology.get(CodeSystem.class, "acuity").getConcept()).hasSize(2);
  }

  private static void assertDefinedIfOurs(String system, String code) {
    if (system.startsWith(Canonical.BASE) || system.equals(Systems.LOINC)) {
      assertThat(concepts(system).map(each -> each.getCode())).contains(code);
    }
  }

  private static Stream<CodeSystem.ConceptDefinitionComponent> concepts(String system) {
    return shipped(CodeSystem.class)
        .filter(each -> each.getUrl().equals(system))
        .flatMap(each -> each.getConcept().stream());
  }

  private static <R> Stream<R> shipped(Class<R> type) {
    return Terminology.all().stream().filter(type::isInstance).map(type::cast);
  }
}
