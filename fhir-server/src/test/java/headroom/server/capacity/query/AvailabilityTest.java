package headroom.server.capacity.query;

import static headroom.server.capacity.intake.Beds.NOON;
import static headroom.server.capacity.intake.Beds.counts;
import static headroom.server.capacity.intake.Beds.csv;
import static headroom.server.capacity.intake.Beds.register;
import static headroom.server.capacity.intake.Beds.report;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Figure;
import headroom.terminology.Figures;
import headroom.terminology.ObservationCode;
import java.util.List;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Address;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Quantity;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AvailabilityTest {
  private final TestServer server = TestServer.shared();
  private Client reader;
  private String old;
  private String recent;
  private String single;

  /** From Providence, near is 11 km away, stale 22 km, silent 33 km and far 111 km. */
  @BeforeEach
  void fiveFacilities() {
    server.reset(TestServer.START);
    reader = server.as("health-department");
    place("near", "RI", 41.9);
    place("stale", "RI", 42.0);
    place("silent", "MA", 42.1);
    place("far", "MA", 42.8);
    register(server, "unplaced");
    old = post(report("near", "2027-01-12T15:00:00Z", "ed-available", 7, "icu-available", 2));
    recent = post(report("near", NOON, "ed-available", 3));
    post(report("stale", "2027-01-11T18:00:00Z", "ed-available", 10, "icu-available", 0));
    Observation figure =
        report("far", NOON)
            .setCode(Figures.byCode("icu-available").orElseThrow().concept())
            .setValue(new IntegerType(5));
    figure.addCategory().addCoding(new Coding("urn:example", "beds", null));
    single = post(figure);
  }

  @Test
  void totalsCountStaleAndSilentAndNeverInventZero() {
    assertThat(
            csv(
                get("$capacity?_format=csv&totals-only=true&figure=ed-available,ed-holding"),
                "figure",
                "value",
                "fresh_value",
                "fresh",
                "stale",
                "silent"))
        .containsExactly("ed-available 13 3 1 1 3", "ed-holding   0 0 5");
  }

  @Test
  void theFhirAnswerGivesEachFiguresAgeInEitherFormat() {
    Parameters answer = get("$capacity?state=ri").ok().resource(Parameters.class);

    assertThat(
            Stream.of("facilities", "fresh", "stale", "silent")
                .map(name -> answer.getParameterValue(name).primitiveValue()))
        .containsExactly("2", "1", "1", "0");
    var near = answer.getParameter("facility");
    assertThat(
            near.getPart().stream()
                .filter(part -> part.getName().equals("count"))
                .map(count -> ((Quantity) count.getPart().get(3).getValue()).getValue().intValue()))
        .containsExactly(3600, 10800);
    Reply xml = get("$capacity?state=ri&_format=xml");
    assertThat(xml.body()).startsWith("<");
    assertThat(Client.json(xml.resource(Parameters.class))).isEqualTo(Client.json(answer));
  }

  @Test
  void findsAnIcuBedWithinFiftyKilometres() {
    String around = "$capacity?figure=icu-available&near=41.8|-71.4|";

    assertThat(
            csv(get(around + "50|km&_format=csv"), "facility", "distance_km", "value", "reporting"))
        .containsExactly("near 11.1 2 fresh", "stale 22.2 0 stale", "silent 33.4  silent");
    assertThat(csv(get(around + "50|km&min=1&_format=csv"), "facility")).containsExactly("near");
    assertThat(csv(get(around + "50|km&min=0&_format=csv"), "facility")).containsExactly("near");
    assertThat(csv(get(around + "50|km&min=0&stale-after=2d&_format=csv"), "facility"))
        .containsExactly("near", "stale");
    assertThat(csv(get(around + "70|mi&min=1&_format=csv"), "facility"))
        .containsExactly("near", "far");
    assertThat(
            get(around + "50")
                .resource(Parameters.class)
                .getParameterValue("unplaced")
                .primitiveValue())
        .isEqualTo("1");
  }

  @Test
  void answersAsOfAPastInstant() {
    assertThat(
            csv(
                get(
                    "$capacity?_format=csv&figure=ed-available&state=RI&at=2027-01-12T17:00:00+01:00"),
                "facility",
                "value",
                "age_seconds"))
        .containsExactly("near 7 3600", "stale 10 79200");
    assertThat(counts(server, "at=2027-01-01T00:00:00Z")).isEmpty();
  }

  @Test
  void aNameCannotBecomeAFormula() {
    reader.put("Location/near", reader.read(Location.class, "near").setName("=1+1")).ok();

    assertThat(
            reader.with("Accept", "text/csv").get("Location/$capacity?facility=near").ok().body())
        .contains("near,'=1+1,RI");
  }

  @ParameterizedTest
  @CsvSource({
    "Location/$capacity?figure=sofas,figure",
    "Location/$capacity?near=north,near",
    "Location/$capacity?near=91|0|5,near",
    "Location/$capacity?min=1,min",
    "Location/$capacity?plan=nowhere,plan",
    "Location/$capacity?plans=x,plans",
    "Location/$capacity?at=2027-01-13T00:00:00Z,at",
    "Location/$capacity?at=yesterday,at",
    "Location/$capacity?facility=x,facility",
    "Location/$capacity-series?interval=1m&start=2026-01-01T00:00:00Z,interval",
    "Location/$capacity-series?interval=often,interval",
    "Observation/$lastn?max=0,max",
    "Observation/$lastn?max=few,max",
    "Observation/$lastn?code=sofas,code"
  })
  void aBadQuestionNamesItsParameter(String path, String parameter) {
    Reply reply = reader.get(path);

    assertThat(reply.status()).isIn(400, 422);
    assertThat(reply.problem()).startsWith(parameter + ":");
  }

  @Test
  void aSeriesGivesEachReportOrTotalsAtAnInterval() {
    String series = "$capacity-series?figure=ed-available&start=2027-01-12T14:00:00Z";

    assertThat(csv(get(series + "&_format=csv"), "time", "facility", "value"))
        .containsExactly("2027-01-12T15:00:00Z near 7", NOON + " near 3");
    assertThat(
            csv(get(series + "&interval=2h&_format=csv"), "time", "value", "fresh_value", "silent"))
        .containsExactly(
            "2027-01-12T14:00:00Z 10  4",
            "2027-01-12T16:00:00Z 17 7 3",
            "2027-01-12T18:00:00Z 13 3 3");
    assertThat(get(series).ok().resource(Parameters.class).getParameters("count")).hasSize(2);
    assertThat(get(series + "&interval=2h").ok().resource(Parameters.class).getParameters("total"))
        .hasSize(3);
  }

  @Test
  void lastnGroupsByFacilityAndFigure() {
    assertThat(lastn("subject=Location/near")).containsExactly(recent, old);
    assertThat(lastn("subject=near&code=ed-available")).containsExactly(recent);
    assertThat(lastn("subject=near&code=ed-available&max=5")).containsExactly(recent, old);
    assertThat(lastn("subject=near,far&code=" + ObservationCode.CAPACITY_REPORT.token()))
        .containsExactly(recent);
    assertThat(lastn("subject=near,far&code=" + Figure.SYSTEM + "|icu-available"))
        .containsExactly(single, old);
    assertThat(lastn("category=urn:example|beds")).containsExactly(single);
    assertThat(lastn("subject=silent")).isEmpty();
  }

  private List<String> lastn(String query) {
    return reader.get("Observation/$lastn?" + query).entries(Observation.class).stream()
        .map(Observation::getIdPart)
        .toList();
  }

  private Reply get(String operation) {
    return reader.get("Location/" + operation);
  }

  private String post(Observation report) {
    return reader.post("Observation", report).id();
  }

  private void place(String id, String state, double latitude) {
    var location = new Location().setName(id).setAddress(new Address().setState(state));
    location.getPosition().setLatitude(latitude).setLongitude(-71.4);
    reader.put("Location/" + id, location.setId(id)).ok();
  }
}
