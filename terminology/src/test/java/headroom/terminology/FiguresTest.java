package headroom.terminology;

import static org.assertj.core.api.Assertions.assertThat;

import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.ValueSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FiguresTest {
  @ParameterizedTest
  @CsvSource({
    "ed-available, ed-available",
    "' ED-Available ', ed-available",
    "https://headroom.example/fhir/CodeSystem/capacity|ed-holding, ed-holding",
    "|ed-holding, ed-holding",
    "112574-9, 112574-9",
    "http://loinc.org|112574-9, 112574-9",
    "AdultICUUnoccupied, 112574-9",
    "NICUTotalOccupied, 112545-9",
    "NICUOccupied, 112545-9",
    "PedsEDCensus, 112510-3",
    "NICU3Unoccupied, 112539-2",
    "NICU3PlusUnoccupied, 112541-8",
    "numbeds, inpatient-total",
    "numBedsOcc, 112579-8",
    "http://hl7.org/fhir/us/saner/CodeSystem/MeasurePopulationSystem|numVentUse, ventilators-in-use"
  })
  void readsEverySpelling(String text, String code) {
    assertThat(Figures.parse(text)).map(Figure::code).contains(code);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "|", "beds", "http://loinc.org|ed-available", "112506-1", "urn:x|numVent"})
  void guessesAtNothing(String text) {
    assertThat(Figures.parse(text)).isEmpty();
  }

  @Test
  void onlyTranslationReadsBallotCodes() {
    var ballot = new Coding(Systems.SAFR_BALLOT, "BurnOccupied", null);

    assertThat(Figures.of(ballot)).isEmpty();
    assertThat(Figures.translate(ballot)).map(Figure::code).contains("112516-0");
  }

  @Test
  void everyFigureIsFoundByItsCodingAndByItsName() {
    assertThat(Figures.all())
        .allSatisfy(
            figure -> {
              assertThat(Figures.in(figure.concept())).contains(figure);
              assertThat(Figures.parse(figure.name())).contains(figure);
            });
    assertThat(Figures.byCode("112545-9")).map(Figure::name).contains("NICUTotalOccupied");
  }

  @Test
  void theValueSetListsTheLoincFigures() {
    var loinc = Terminology.get(ValueSet.class, "figure").getCompose().getInclude().get(1);

    assertThat(loinc.getConcept().stream().map(each -> each.getCode()))
        .hasSize(73)
        .containsExactlyElementsOf(
            Figures.all().stream()
                .filter(figure -> figure.system().equals(Systems.LOINC))
                .map(Figure::code)
                .toList());
  }
}
