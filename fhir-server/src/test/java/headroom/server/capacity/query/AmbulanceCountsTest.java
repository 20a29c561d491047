package headroom.server.capacity.query;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.movement.runs.RunFixture;
import java.util.List;
import org.hl7.fhir.r4.model.Parameters;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AmbulanceCountsTest {
  private static final String QUERY =
      "Location/$capacity?facility=kent,newport&figure=ambulances-waiting,longest-wait,ambulances-inbound";
  private final TestServer server = TestServer.shared().reset(TestServer.START, "rhode-island");
  private final Client dispatch = server.as("dispatch-rhode-island");

  @BeforeEach
  void threeWaitAndOneIsOnItsWay() {
    dispatch.post("Encounter", RunFixture.arrival("kent")).ok();
    server.advanceClock("2027-01-12T18:30:00Z");
    dispatch.post("Encounter", RunFixture.arrival("kent")).ok();
    dispatch.post("Encounter", RunFixture.arrival("newport")).ok();
    RunFixture.assignment(dispatch, RunFixture.near("rhode-island", "kent"));
    server.advanceClock("2027-01-12T18:40:00Z");
  }

  @Test
  void runsGiveTheFiguresOnlyWhenAskedFor() {
    assertThat(rows(""))
        .containsExactly(
            "kent ambulances-waiting 2 true",
            "kent longest-wait 40 true",
            "kent ambulances-inbound 1 true",
            "newport ambulances-waiting 1 true",
            "newport longest-wait 10 true",
            "newport ambulances-inbound 0 true");
    assertThat(Beds.csv(dispatch.get(QUERY + "&_format=csv&totals-only=true"), "value"))
        .containsExactly("3", "40", "1");
    assertThat(dispatch.get(QUERY).ok().body())
        .contains("\"derived\"")
        .doesNotContain("Observation/");
    assertThat(Beds.counts(server, "")).isEmpty();
    assertThat(dispatch.get("Location/$capacity?_format=csv").body()).doesNotContain("derived");
    assertThat(dispatch.get(QUERY + "&at=2027-01-12T18:10:00Z").ok().body())
        .doesNotContain("\"count\"");
  }

  @Test
  void aFreshReportHoldsIfItIsTheLarger() {
    dispatch
        .post(
            "Observation",
            Beds.report(
                "kent", "2027-01-12T18:35:00Z", "ambulances-waiting", 5, "longest-wait", 20))
        .expect(201);
    assertThat(rows("")).contains("kent ambulances-waiting 5 false", "kent longest-wait 40 true");
    assertThat(rows("&stale-after=2m")).contains("kent ambulances-waiting 2 true");
  }

  @Test
  void aDerivedCountPassesForNoReport() {
    assertThat(
            dispatch
                .get(QUERY + ",ed-available")
                .ok()
                .resource(Parameters.class)
                .getParameterValue("silent")
                .primitiveValue())
        .isEqualTo("2");
    server
        .as("admin")
        .send("POST", "$import-beds", "text/csv", dispatch.get(QUERY + "&_format=csv").body())
        .ok();
    assertThat(Beds.counts(server, "")).isEmpty();
  }

  private List<String> rows(String more) {
    return Beds.csv(
        dispatch.get(QUERY + "&_format=csv" + more), "facility", "figure", "value", "derived");
  }
}
