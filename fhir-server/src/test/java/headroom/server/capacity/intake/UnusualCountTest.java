package headroom.server.capacity.intake;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import java.util.List;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.Test;

class UnusualCountTest {
  private final Client kent =
      TestServer.shared().reset(TestServer.START, "rhode-island").as("ehr-kent");

  private Reply report(int count, String time) {
    var report =
        new Observation()
            .setStatus(Observation.ObservationStatus.FINAL)
            .setCode(new CodeableConcept(Figures.byCode("ed-available").orElseThrow().coding()))
            .setSubject(new Reference("Location/kent"))
            .setEffective(new DateTimeType("2027-01-12T" + time + ":00Z"))
            .setValue(new IntegerType(count));
    return kent.post("Observation", report).expect(201);
  }

  private List<Observation> marked() {
    return kent.search(Observation.class, "category=unusual-count");
  }

  @Test
  void aCountFarFromTheLastIsStoredWithAWarningAndAMarkUntilItIsCorrected() {
    assertThat(report(39, "17:00").header("Warning")).isNull();
    assertThat(report(4, "17:10").header("Warning")).isNull();
    assertThat(report(4000, "17:20").header("Warning"))
        .contains("ED beds available went from 4 to 4000");
    assertThat(report(5, "17:15").header("Warning")).doesNotContain("Far from");
    assertThat(marked())
        .extracting(report -> report.getValueIntegerType().getValue())
        .containsExactly(4000);
    Observation slip = marked().get(0);
    assertThat(
            kent.get("Observation/$lastn?subject=Location/kent&category=unusual-count")
                .entries(Observation.class))
        .map(Observation::getIdPart)
        .containsExactly(slip.getIdPart());
    kent.put(
            "Observation/" + slip.getIdPart(),
            slip.setCategory(null).setStatus(Observation.ObservationStatus.AMENDED))
        .ok();
    kent.put("Observation/" + slip.getIdPart(), marked().get(0).setValue(new IntegerType(400)))
        .ok();
    assertThat(marked()).isEmpty();
    assertThat(report(40, "17:30").header("Warning")).contains("from 400 to 40");
  }

  @Test
  void aStepIsUnusualFromFiveTimesTheLesserCountAndTwenty() {
    Figure figure = Figures.byCode("ed-available").orElseThrow();
    for (int count = 0; count < 150; count++) {
      for (int before = 0; before < 150; before++) {
        assertThat(UnusualCounts.usualBefore(figure, count).contains(before))
            .isEqualTo(Math.max(count, before) < 5 * Math.min(count, before) + 20);
      }
    }
  }
}
