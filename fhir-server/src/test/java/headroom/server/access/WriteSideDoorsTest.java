package headroom.server.access;

import static headroom.server.access.Samples.bundle;
import static headroom.server.access.Samples.status;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.login.TestLogins;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle.BundleType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A hospital writes only for itself, and nobody writes what the server owns, by any route. */
class WriteSideDoorsTest {
  private static TestServer server;
  private static Client kent;
  private static Client admin;
  private static String own;
  private static String others;

  @BeforeAll
  static void start() {
    server = TestServer.shared().reset(TestServer.START, "rhode-island", "central-ohio");
    kent = server.as("ehr-kent");
    admin = server.as("admin");
    own = "Observation/" + kent.post("Observation", report("kent", "own")).expect(201).id();
    others =
        "Observation/"
            + server
                .as("ehr-miriam")
                .post("Observation", report("miriam", "others"))
                .expect(201)
                .id();
    server.as("ehr-newport").post("Observation", status("newport", "diverting")).expect(201);
    server.as("ehr-westerly").post("Observation", status("westerly", "diverting")).expect(201);
  }

  @AfterAll
  static void theOtherHospitalsReportIsAsItWas() {
    assertThat(admin.search(Observation.class, "subject=Location/miriam&code=capacity-report"))
        .singleElement()
        .satisfies(report -> assertThat(report.getMeta().getVersionId()).isEqualTo("1"));
  }

  @ParameterizedTest
  @CsvSource({
    "ehr-hasbro, 201",
    "dispatch-rhode-island, 201",
    "ehr-kent, 403",
    "dispatch-central-ohio, 403",
    "ems-rhode-island, 403",
    "exchange, 403",
    "health-department, 403"
  })
  void aStatusIsDeclaredByItsHospitalOrItsDispatcher(String login, int expected) {
    server.as(login).post("Observation", status("hasbro", "accepting")).expect(expected);
  }

  @Test
  void noSpellingOfTheSubjectReachesAnotherFacility() {
    var identifier = admin.read(Location.class, "miriam").getIdentifierFirstRep();
    for (Reference subject :
        List.of(
            new Reference("Location/miriam"),
            new Reference(server.root() + "/fhir/Location/miriam"),
            new Reference("Location/miriam/_history/1"),
            new Reference("Location?_id=miriam"),
            new Reference().setIdentifier(identifier),
            new Reference("Organization/miriam"))) {
      assertThat(kent.post("Observation", report("kent", "spelt").setSubject(subject)).status())
          .as(subject.getReference())
          .isIn(403, 422);
    }
    kent.post(
            "Observation",
            report("kent", "conditional").setSubject(new Reference("Location?_id=kent")))
        .expect(201);
  }

  @Test
  void aReportCannotBeMovedOrTakenOver() {
    String move =
        "[{\"op\":\"replace\",\"path\":\"/subject/reference\",\"value\":\"Location/%s\"}]";
    kent.patch(own, move.formatted("miriam")).expect(403);
    kent.patch(others, move.formatted("kent")).expect(403);
    kent.patch("Observation?identifier=urn:reports|others", move.formatted("kent")).expect(403);
    kent.put(own, report("miriam", "own").setId(own)).expect(403);
    kent.put(others, report("kent", "others").setId(others)).expect(403);
    // The condition looks among Kent's own reports, so it makes a new one and leaves the other be.
    assertThat(others)
        .doesNotContain(
            kent.put("Observation?identifier=urn:reports|others", report("kent", "others"))
                .expect(201)
                .id());
    kent.put("Observation/chosen", report("miriam", "chosen").setId("chosen")).expect(403);
    kent.with("If-None-Exist", "identifier=urn:reports|none")
        .post("Observation", report("miriam", "none"))
        .expect(403);
    kent.patch(own, "[{\"op\":\"replace\",\"path\":\"/status\",\"value\":\"entered-in-error\"}]")
        .expect(200);
  }

  @Test
  void aBundleIsJudgedEntryByEntry() {
    Object[] entries = {
      "POST",
      "Observation",
      report("kent", "bundled"),
      "POST",
      "Observation",
      report("miriam", "bundled")
    };
    kent.post("", bundle(BundleType.TRANSACTION, entries)).expect(403);
    assertThat(admin.search(Observation.class, "identifier=bundled")).isEmpty();
    assertThat(
            kent.post("", bundle(BundleType.BATCH, entries)).ok().json().findValuesAsText("status"))
        .containsExactly("201 Created", "403 Forbidden");
  }

  @Test
  void aScopeBindsWritesInsideBundlesToo() {
    Client reader =
        TestLogins.bearing(
            server,
            TestLogins.askToken(
                server, "ehr-kent", server.secret("ehr-kent"), "scope=system/*.read"));
    reader.post("Observation", report("kent", "scoped")).expect(403);
    reader
        .post("", bundle(BundleType.TRANSACTION, "POST", "Observation", report("kent", "scoped")))
        .expect(403);
    reader.send("POST", "$import-beds", "text/csv", "facility,ed-available\nkent,1\n").expect(403);
  }

  @Test
  void aFileSpeaksOnlyForItsSendersFacility() {
    Reply reply =
        kent.send(
            "POST",
            "$import-beds",
            "text/csv",
            "facility,time,ed-available\nmiriam," + Beds.NOON + ",1\n");
    assertThat(reply.status()).as(reply.body()).isIn(403, 422);
    kent.send("POST", "$import-facilities", "text/csv", "id,name\nmiriam,Renamed\n").expect(403);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Flag", "AuditEvent", "Observation?code=ed-status"})
  void notEvenAnAdminRewritesTheRecord(String search) {
    Resource stored = admin.get(search).entries(Resource.class).get(0);
    String type = stored.fhirType();
    String path = type + "/" + stored.getIdPart();
    String before = admin.get(path).ok().body();
    stored.setLanguage("fr");
    for (Reply reply :
        List.of(
            admin.put(path, stored),
            admin.put(type + "?_id=" + stored.getIdPart(), stored),
            admin.patch(path, "[{\"op\":\"add\",\"path\":\"/language\",\"value\":\"fr\"}]"),
            admin.delete(path),
            admin.delete(type + "?_id=" + stored.getIdPart()),
            admin.post("", bundle(BundleType.TRANSACTION, "PUT", path, stored)),
            admin.post("", bundle(BundleType.TRANSACTION, "DELETE", path, null)))) {
      assertThat(reply.status()).as(reply.body()).isIn(403, 405, 409, 422);
    }
    assertThat(admin.get(path).body()).isEqualTo(before);
    if (!(stored instanceof Observation)) {
      admin.post(type, stored).expect(405);
      admin.post("", bundle(BundleType.TRANSACTION, "POST", type, stored)).expect(403);
    }
  }

  @Test
  void theStatusOnALocationCannotBeForged() {
    JsonNode before = admin.get("Location/miriam").json().path("extension");
    String forged =
        admin.get("Location/miriam").body().replace("\"code\":\"open\"", "\"code\":\"closed\"");
    assertThat(forged).contains("\"closed\"");
    server.as("ehr-miriam").put("Location/miriam", forged).expect(403);
    admin.put("Location/miriam", forged);
    admin.patch("Location/miriam", "[{\"op\":\"remove\",\"path\":\"/extension\"}]");
    assertThat(admin.get("Location/miriam").json().path("extension"))
        .containsExactlyInAnyOrderElementsOf(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$expunge",
        "$reindex",
        "$delete-expunge",
        "$graphql",
        "$process-message",
        "Location/kent/$meta-add",
        "Location/kent/$meta-delete",
        "Location/kent/$everything",
        "Location/kent/$diff"
      })
  void operationsThatAreNotListedDoNotExist(String operation) {
    assertThat(admin.post(operation, new Parameters()).status()).isIn(400, 404, 405);
  }

  @ParameterizedTest
  @CsvSource({
    "ehr-kent, $advance-clock",
    "ehr-kent, %24add-login",
    "dispatch-rhode-island, PlanDefinition/$load",
    "exchange, PlanDefinition/central-ohio/$start-mode",
    "dispatch-rhode-island, PlanDefinition/central-ohio/$start-mode"
  })
  void anOperationNeedsItsRoleInItsPlan(String login, String operation) {
    server
        .as(login)
        .post(
            operation,
            new Parameters()
                .addParameter("mode", new CodeType("mass-casualty"))
                .addParameter("reason", "Drill"))
        .expect(403);
  }

  private static Observation report(String facility, String identifier) {
    Observation report = Beds.report(facility, Beds.NOON, "ed-available", 3);
    report.addIdentifier().setSystem("urn:reports").setValue(identifier);
    return report;
  }
}
