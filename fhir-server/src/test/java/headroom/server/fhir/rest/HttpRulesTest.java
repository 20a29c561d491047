package headroom.server.fhir.rest;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that hold whatever the route. */
class HttpRulesTest {
  private static final TestServer SERVER = TestServer.shared();
  private final Client admin = SERVER.as("admin");
  private final Client kent = SERVER.as("ehr-kent");

  @BeforeAll
  static void loadPlan() {
    SERVER.reset(TestServer.START, "rhode-island");
  }

  static List<String> reads() {
    return List.of(
        "metadata?",
        "Location/kent?",
        "Location/kent/_history/1?",
        "Location?name=kent&",
        "Location/_history?",
        "Location/kent/_history?",
        "CodeSystem?_id=capacity&",
        "Location/$capacity?",
        "Observation/$lastn?subject=kent&",
        "PlanDefinition/rhode-island/$situation?",
        "PlanDefinition/rhode-island/$report?");
  }

  @ParameterizedTest
  @MethodSource("reads")
  void everyReadTakesHeadAndTheFormats(String url) {
    Reply head = admin.send("HEAD", url, null, "").expect(200);
    assertThat(head.body()).isEmpty();
    assertThat(head.header("Content-Type")).contains("fhir+json");
    assertThat(admin.get(url + "_format=application/fhir+xml").ok().body()).startsWith("<");
    assertThat(
            admin
                .with("Accept", "application/fhir+xml")
                .get(url + "_format=json&_pretty=true")
                .ok()
                .body())
        .startsWith("{\n");
    assertThat(admin.get(url + "_format=pdf").expect(406).problem()).startsWith("_format");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "DELETE; Location/kent/_history; GET, HEAD",
        "POST; Location/_history; GET, HEAD",
        "POST; Flag; GET, HEAD",
        "DELETE; Location/kent; GET, HEAD, PUT, PATCH",
        "PUT; Location/$capacity; GET, HEAD, POST",
        "GET; $advance-clock; POST",
        "PUT; metadata; GET, HEAD",
        "BREW; Location; GET, HEAD, POST, PUT, PATCH, DELETE, OPTIONS"
      })
  void aWrongMethodIsToldTheRightOnes(String method, String url, String allowed) {
    Reply reply = admin.send(method, url, null, "").expect(405);
    assertThat(reply.header("Allow")).isEqualTo(allowed);
    assertThat(reply.problem()).contains(allowed);
  }

  @Test
  void aReplyThatCannotBeGivenIsRefusedBeforeTheWrite() {
    Observation report = report();
    kent.post("Observation?_summary=true&_elements=id", report).expect(400);
    kent.post("Observation?_format=ndjson", report).expect(406);
    kent.with("Accept", "application/pdf").post("Observation", report).expect(406);
    assertThat(kent.search(Observation.class, condition(report))).isEmpty();
  }

  @Test
  void aTransactionWritesOneIdentityOnce() {
    Observation report = report();
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (String suffix : List.of("", "&status=final")) {
      bundle
          .addEntry()
          .setResource(report.copy())
          .getRequest()
          .setMethod(Bundle.HTTPVerb.PUT)
          .setUrl("Observation?" + condition(report) + suffix);
    }
    assertThat(kent.post("", bundle).expect(400).problem()).contains("Bundle.entry[1]", "entry 0");
    assertThat(kent.search(Observation.class, condition(report))).isEmpty();
    assertThat(
            kent.with("Prefer", "return=OperationOutcome")
                .post("", bundle.setType(Bundle.BundleType.BATCH))
                .ok()
                .resource(Bundle.class)
                .getEntry())
        .allMatch(entry -> entry.getResponse().hasLocation() && entry.getResponse().hasOutcome());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2027-01-12T18:00:00Z",
        "2027-01-12T19:00+01:00",
        "2027-01-12T19:00:00.000%2B01:00",
        "2027-01-12%2013:00-05:00"
      })
  void everyUrlReadsATimeAlike(String time) {
    assertThat(admin.get("Location/$capacity?at=" + time).ok().body()).contains(TestServer.START);
    assertThat(
            admin
                .get("PlanDefinition/rhode-island/$report?end=2027-01-13&start=" + time)
                .ok()
                .body())
        .contains(TestServer.START);
    assertThat(admin.post("$advance-clock?to=" + time, new Parameters()).ok().body())
        .contains(TestServer.START);
    admin.get("Location/_history?_since=" + time).ok();
    admin.get("Location?_lastUpdated=lt" + time).ok();
    admin.delete(admin.get("$export?_since=" + time).expect(202).header("Content-Location")).ok();
  }

  @Test
  void aTimeInABodyMayBeOfAnyTypeThatHoldsOne() {
    for (var time :
        List.of(
            new StringType(TestServer.START),
            new DateTimeType(TestServer.START),
            new InstantType(TestServer.START))) {
      assertThat(
              admin
                  .post("Location/$capacity", new Parameters().addParameter("at", time))
                  .ok()
                  .body())
          .contains(TestServer.START);
      assertThat(
              admin.post("$advance-clock", new Parameters().addParameter("to", time)).ok().body())
          .contains(TestServer.START);
    }
  }

  @Test
  void aNumberThatJsonLacksIsNamedByItsField() {
    assertThat(
            kent.post(
                    "Observation",
                    Client.json(report()).replace("\"valueInteger\":3", "\"valueInteger\":NaN"))
                .expect(400)
                .problem())
        .contains("component[0].valueInteger", "NaN")
        .doesNotContain("Feature");
  }

  @Test
  void aTokenFollowsRfc9068() throws ParseException {
    SignedJWT token =
        SignedJWT.parse(kent.headers().get("Authorization").substring("Bearer ".length()));
    assertThat(token.getHeader().getType()).hasToString("at+jwt");
    assertThat(token.getJWTClaimsSet().getClaims())
        .containsKeys("exp", "iat", "jti", "scope")
        .containsAllEntriesOf(
            Map.of(
                "iss",
                SERVER.root(),
                "aud",
                List.of(SERVER.root() + "/fhir"),
                "sub",
                "ehr-kent",
                "client_id",
                "ehr-kent"));
  }

  @Test
  void eachClientDiscoversTheEndpointsAtItsOwnAddress() {
    for (String root : List.of(SERVER.root(), SERVER.root().replace("127.0.0.1", "localhost"))) {
      var uris =
          SERVER
              .anonymous()
              .get(root + "/fhir/metadata")
              .ok()
              .json()
              .at("/rest/0/security/extension")
              .findValuesAsText("valueUri");
      assertThat(uris).containsExactly(root + "/oauth2/token", root + "/oauth2/authorize");
      assertThat(SERVER.anonymous().get(uris.get(1)).expect(400).body())
          .contains("unsupported_response_type");
    }
  }

  private static Observation report() {
    Observation report = Beds.report("kent", Beds.NOON, "ed-available", 3);
    report.addIdentifier().setSystem("urn:counts").setValue(UUID.randomUUID().toString());
    return report;
  }

  private static String condition(Observation report) {
    return "identifier=urn:counts|" + report.getIdentifierFirstRep().getValue();
  }
}
