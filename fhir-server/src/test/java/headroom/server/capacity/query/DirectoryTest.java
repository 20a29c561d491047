package headroom.server.capacity.query;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.profiles.PlanCodes;
import headroom.profiles.status.StatusDeclaration;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.util.List;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DirectoryTest {
  private final TestServer server = TestServer.shared();
  private final Client client = server.as("health-department");

  @BeforeEach
  void givenAList() {
    server.reset(TestServer.START);
    client
        .send(
            "POST",
            "$import-facilities",
            "text/csv",
            """
    id,name,city,county,state,latitude,longitude,ccn
    alder,St. Mary's Hospital,Alder,LAKE,OH,41.7,-81.2,360901
    birch,Birch General,Birch,Lake County,OH,41.6,-81.3,360902
    cedar,Cedar 100% Care,Cedar,Stark,OH,,,360903
    """)
        .ok();
    client
        .post("Observation", Beds.report("alder", "2027-01-12T17:50:00Z", "ed-available", 2))
        .ok();
    client
        .post("Observation", Beds.report("birch", "2027-01-09T17:00:00Z", "ed-available", 9))
        .ok();
  }

  @Test
  void facilitiesAreFoundByWordsCountyAndSilence() {
    assertThat(listed("search=st+marys")).containsExactly("alder");
    assertThat(listed("search=360902")).containsExactly("birch");
    assertThat(listed("search=%25")).containsExactly("cedar");
    assertThat(listed("county=lake")).containsExactly("alder", "birch");
    assertThat(listed("reporting=stale,silent")).containsExactly("birch", "cedar");
    assertThat(client.get("Location/$capacity?reporting=quiet").status()).isEqualTo(422);
  }

  @Test
  void whatIsUnknownSortsLastEitherWay() {
    assertThat(listed("figure=ed-available&_sort=-count"))
        .containsExactly("birch", "alder", "cedar");
    assertThat(listed("figure=ed-available&_sort=count"))
        .containsExactly("alder", "birch", "cedar");
    assertThat(listed("_sort=-age")).containsExactly("birch", "alder", "cedar");
    assertThat(listed("_sort=name&_offset=1&_count=1")).containsExactly("cedar");
    assertThat(answer("_count=1").getParameterValue("matches").primitiveValue()).isEqualTo("3");
    assertThat(client.get("Location/$capacity?_sort=count").status()).isEqualTo(422);
  }

  @Test
  void geoJsonHasPositionsAndOnlyFreshCounts() {
    JsonNode features =
        client
            .get("Location/$capacity?figure=ed-available&_format=geojson")
            .ok()
            .json()
            .path("features");
    assertThat(features.at("/0/geometry/coordinates").toString()).isEqualTo("[-81.2,41.7]");
    assertThat(features.at("/0/properties/ed-available").asInt()).isEqualTo(2);
    assertThat(features.at("/1/properties").has("ed-available")).isFalse();
    assertThat(features.at("/2/geometry").isNull()).isTrue();
  }

  @Test
  void aStatusIsMarkedAsAssumedUntilTheFacilityGivesOne() {
    server.reset(TestServer.START, "rhode-island");
    String kent = "Location/$capacity?facility=kent";
    assertThat(client.get(kent).json().findValuesAsText("name")).contains("assumed");
    var accepting =
        new StatusDeclaration(
            List.of(new Coding(PlanCodes.statuses("rhode-island"), "accepting", null)),
            null,
            null,
            null,
            List.of(),
            null,
            null,
            null);
    server.as("ehr-kent").post("Observation", accepting.toObservation("kent")).ok();
    assertThat(client.get(kent).json().findValuesAsText("name")).doesNotContain("assumed");
  }

  private Parameters answer(String query) {
    return client.get("Location/$capacity?" + query).ok().resource(Parameters.class);
  }

  private List<String> listed(String query) {
    return answer(query).getParameters("facility").stream()
        .map(
            each ->
                ((Reference) each.getPartFirstRep().getValue()).getReferenceElement().getIdPart())
        .toList();
  }
}
