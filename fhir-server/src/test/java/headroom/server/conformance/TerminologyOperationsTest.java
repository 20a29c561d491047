package headroom.server.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Canonical;
import headroom.terminology.EdStatus;
import headroom.terminology.Figures;
import headroom.terminology.Need;
import headroom.terminology.Systems;
import java.util.List;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.UriType;
import org.hl7.fhir.r4.model.ValueSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TerminologyOperationsTest {
  private final Client client = TestServer.shared().as("exchange");

  @Test
  void expandsInOrderWithFilterAndPaging() {
    assertThat(codes(get("ValueSet/ed-status/$expand")))
        .containsExactly("open", "advisory", "limited", "diverting", "closed");
    assertThat(codes(get("ValueSet/$expand?url=H/ValueSet/figure"))).hasSameSizeAs(Figures.all());

    Reply page = get("ValueSet/figure/$expand?filter=BURN&offset=1&count=5");
    assertThat(codes(page)).containsExactly("112515-2");
    assertThat(page.json().at("/expansion/total").asInt()).isEqualTo(2);
    assertThat(FullValidator.faults(page.resource(ValueSet.class))).isEmpty();
  }

  @Test
  void expandsFhirsOwnValueSets() {
    assertThat(codes(get("ValueSet/$expand?url=http://hl7.org/fhir/ValueSet/flag-status")))
        .containsExactly("active", "inactive", "entered-in-error");
  }

  @Test
  void expandsAPostedValueSetOrSaysWhyNot() {
    var mine = new ValueSet();
    mine.getCompose().addInclude().addValueSet(Canonical.valueSet("ed-status"));
    var excluded = mine.getCompose().addExclude().setSystem(EdStatus.SYSTEM);
    excluded.addConcept().setCode("open");
    var request = new Parameters();
    request.addParameter().setName("valueSet").setResource(mine);
    assertThat(codes(client.post("ValueSet/$expand", request)))
        .containsExactly("advisory", "limited", "diverting", "closed");

    excluded.addConcept().setCode("ajar");
    assertThat(client.post("ValueSet/$expand", request).expect(422).problem()).contains("ajar");
    excluded.setSystem(Systems.LOINC).setConcept(null);
    assertThat(client.post("ValueSet/$expand", request).expect(422).problem())
        .contains("does not hold all");
  }

  @ParameterizedTest
  @CsvSource({
    "ValueSet/need/$validate-code?code=stroke, true",
    "ValueSet/$validate-code?url=H/ValueSet/need&system=H/CodeSystem/need&code=stroke&display=stroke, true",
    "ValueSet/$validate-code?url=H/ValueSet/figure&coding=http://loinc.org|112574-9, true",
    "ValueSet/need/$validate-code?code=Stroke, false",
    "ValueSet/need/$validate-code?code=stroke&system=H/CodeSystem/acuity, false",
    "ValueSet/need/$validate-code?code=stroke&display=Burn, false",
    "CodeSystem/acuity/$validate-code?code=stable, true",
    "CodeSystem/$validate-code?url=H/CodeSystem/acuity&code=stable, true",
    "CodeSystem/$validate-code?system=H/CodeSystem/acuity&code=fine, false"
  })
  void validatesCodes(String path, boolean valid) {
    Parameters answer = get(path).ok().resource(Parameters.class);

    assertThat(answer.getParameterBool("result")).isEqualTo(valid);
    assertThat(answer.hasParameter("message")).isEqualTo(!valid);
  }

  @Test
  void oneGoodCodingMakesAConceptValid() {
    var request =
        new Parameters()
            .addParameter("url", new UriType(Canonical.valueSet("need")))
            .addParameter(
                "codeableConcept",
                new CodeableConcept(new Coding("urn:local", "cva", null))
                    .addCoding(Need.STROKE.coding()));

    assertThat(
            client
                .post("ValueSet/$validate-code", request)
                .ok()
                .resource(Parameters.class)
                .getParameterBool("result"))
        .isTrue();
  }

  @Test
  void looksUp() {
    assertThat(display(get("CodeSystem/$lookup?system=http://loinc.org&code=112515-2")))
        .isEqualTo("Burn beds [#] Facility Unoccupied");
    assertThat(display(get("CodeSystem/need/$lookup?code=ct"))).isEqualTo("CT scan");
    assertThat(
            display(
                client.post(
                    "CodeSystem/$lookup",
                    new Parameters().addParameter("coding", Need.STEMI.coding()))))
        .isEqualTo("STEMI");
  }

  @ParameterizedTest
  @CsvSource({
    "ConceptMap/nhsn-to-loinc/$translate?code=NICU3Unoccupied, 112539-2 equivalent",
    "ConceptMap/$translate?code=numVent&target=H/ValueSet/figure, ventilators-total equivalent",
    "ConceptMap/$translate?url=H/ConceptMap/acuity-to-nemsis&system=H/CodeSystem/acuity&code=stable, 2813005 narrower",
    "ConceptMap/acuity-to-nemsis/$translate?code=2813005&reverse=true, stable wider",
    "ConceptMap/$translate?system=H/CodeSystem/destination-reason&code=diversion, 4220003 equivalent",
    "ConceptMap/$translate?code=numVent&targetsystem=http://loinc.org, ''",
    "ConceptMap/acuity-to-nemsis/$translate?code=fine, ''"
  })
  void translates(String path, String expected) {
    Parameters answer = get(path).ok().resource(Parameters.class);

    assertThat(String.join(",", matches(answer))).isEqualTo(expected);
    assertThat(answer.getParameterBool("result")).isEqualTo(!expected.isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "ValueSet/$expand, 400, url",
    "ValueSet/$expand?url=H/ValueSet/none, 404, ValueSet/none",
    "ValueSet/$expand?url=urn:other, 404, urn:other",
    "ValueSet/need/$expand?count=-1, 400, count",
    "ValueSet/need/$validate-code, 400, code",
    "CodeSystem/$lookup?code=ct, 400, system",
    "CodeSystem/$lookup?system=H/CodeSystem/need&code=mri, 404, mri",
    "CodeSystem/$lookup?system=H/CodeSystem/need&code=ct&version=7, 404, need|7",
    "CodeSystem/$lookup?system=http://loinc.org&code=8867-4, 404, the part of",
    "ConceptMap/$translate?url=H/ConceptMap/none&code=x, 404, ConceptMap/none"
  })
  void namesWhatIsWrong(String path, int status, String named) {
    assertThat(get(path).expect(status).problem()).contains(named);
  }

  static List<String> matches(Parameters answer) {
    return answer.getParameters("match").stream()
        .map(
            match ->
                ((Coding) match.getPart().get(1).getValue()).getCode()
                    + " "
                    + match.getPart().get(0).getValue().primitiveValue())
        .toList();
  }

  static List<String> codes(Reply expansion) {
    return expansion.ok().resource(ValueSet.class).getExpansion().getContains().stream()
        .map(each -> each.getCode())
        .toList();
  }

  private static String display(Reply reply) {
    return reply.ok().resource(Parameters.class).getParameterValue("display").primitiveValue();
  }

  private Reply get(String path) {
    return client.get(path.replace("=H/", "=" + Canonical.BASE + "/"));
  }
}
