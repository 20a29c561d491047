package headroom.server.access.audit;

import static headroom.server.access.Samples.bundle;
import static headroom.server.access.Samples.status;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.server.login.TestLogins;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class AuditTest {
  private static final Parameters MASS_CASUALTY =
      new Parameters()
          .addParameter("mode", new CodeType("mass-casualty"))
          .addParameter("reason", "Bus crash");

  private final TestServer server = TestServer.shared();

  @BeforeEach
  void start() {
    server.reset(TestServer.START, "rhode-island", "central-ohio");
  }

  @Test
  void aDeclarationIsRecordedAndACapacityReportIsNot() {
    server
        .as("ehr-kent")
        .post("Observation", Beds.report("kent", Beds.NOON, "ed-available", 3))
        .expect(201);
    String id =
        server.as("ehr-kent").post("Observation", status("kent", "diverting")).expect(201).id();

    assertThat(events("altid=ehr-kent"))
        .singleElement()
        .satisfies(
            event -> {
              assertThat(AuditAct.DECLARED.is(event.getSubtypeFirstRep())).isTrue();
              assertThat(event.getOutcomeDesc()).isEqualTo("Declared diverting for Location/kent");
              assertThat(event.getAgentFirstRep().getNetwork().getAddress()).isEqualTo("127.0.0.1");
            });
    assertThat(events("entity=Observation/" + id)).hasSize(1);
  }

  @Test
  void anActThatIsRolledBackLeavesOnlyItsRefusal() {
    Object[] entries = {
      "POST",
      "Observation",
      status("miriam", "diverting"),
      "POST",
      "Observation",
      status("fatima", "diverting")
    };
    server.as("ehr-miriam").post("", bundle(Bundle.BundleType.TRANSACTION, entries)).expect(403);
    assertThat(acts("ehr-miriam")).containsExactly("refused");
    server.as("ehr-miriam").post("", bundle(Bundle.BundleType.BATCH, entries)).ok();
    assertThat(acts("ehr-miriam")).containsExactlyInAnyOrder("refused", "declared", "refused");
  }

  @Test
  void anOverrideIsRecordedWithItsReason() {
    server
        .as("dispatch-central-ohio")
        .post("PlanDefinition/central-ohio/$start-mode", MASS_CASUALTY)
        .ok();
    server
        .as("dispatch-central-ohio")
        .post(
            "PlanDefinition/central-ohio/$start-mode",
            new Parameters().addParameter("mode", new CodeType("none")))
        .expect(422);
    assertThat(events("altid=dispatch-central-ohio&subtype=overrode"))
        .singleElement()
        .satisfies(
            event -> {
              assertThat(event.getEntityFirstRep().getWhat().getReference())
                  .isEqualTo("PlanDefinition/central-ohio");
              assertThat(event.getEntityFirstRep().getDetail())
                  .extracting(detail -> detail.getValue().primitiveValue())
                  .containsExactly("mass-casualty", "Bus crash");
            });
  }

  @Test
  void anApprovalCountsOnlyFromItsRoleAndIsRecorded() {
    server
        .as("ehr-grant")
        .post(
            "PlanDefinition/central-ohio/$set-ratio",
            new Parameters()
                .addParameter("facility", "grant")
                .addParameter("ratio", 3)
                .addParameter("request-approval", true))
        .ok();
    String approver = "medical-director-central-ohio";
    String approve =
        "Task/"
            + server
                .as(approver)
                .search(Task.class, "code=approval&_security=role:medical-director:central-ohio")
                .get(0)
                .getIdPart()
            + "/$approve";
    for (String other :
        List.of(
            "admin",
            "ehr-grant",
            "dispatch-central-ohio",
            "nurse-manager-central-ohio",
            "medical-control-rhode-island")) {
      server.as(other).post(approve, new Parameters()).expect(403);
    }
    server.as(approver).post(approve, new Parameters()).ok();
    assertThat(events("subtype=approved"))
        .extracting(event -> event.getAgentFirstRep().getAltId())
        .containsExactly(approver);
  }

  @Test
  void refusalsByRoleByRuleAndAtLoginAreRecorded() {
    server.as("ehr-kent").post("Observation", status("kent", "diverting")).ok();
    server.as("ehr-westerly").post("Observation", status("westerly", "diverting")).ok();
    var login = TestLogins.add("role", "hospital", "facility", "newport");
    login.client(server).get("AuditEvent").expect(403);
    login.client(server).post("Observation", status("newport", "diverting")).expect(422);
    TestLogins.askToken(server, login.id(), "a wrong secret", "").expect(401);

    List<AuditEvent> refusals = events("outcome=4&altid=" + login.id());
    assertThat(refusals)
        .extracting(event -> event.getEntityFirstRep().getDescription())
        .containsExactlyInAnyOrder(
            "GET /fhir/AuditEvent", "POST /fhir/Observation", "POST /oauth2/token");
    assertThat(server.as("admin").get("AuditEvent?_count=1000").body())
        .contains("Added the login " + login.id())
        .doesNotContain(login.secret(), "a wrong secret");
  }

  @Test
  void aFloodOfStrangersIsCountedButNotAllStored() {
    var meters = new SimpleMeterRegistry();
    var refusals = new RefusalAudit(server.bean(AuditTrail.class), meters);
    IntStream.range(0, 100)
        .forEach(count -> refusals.ofStranger("flood", from("one address"), "No token"));
    assertThat(events("altid=flood")).hasSize(20);
    IntStream.range(0, 1000)
        .forEach(count -> refusals.ofStranger("flood", from("address " + count), "No token"));
    refusals.ofLogin("known", from("one address"), "Not allowed");

    assertThat(events("altid=flood")).hasSize(200);
    assertThat(events("altid=known")).hasSize(1);
    assertThat(meters.get("headroom.refusals").counter().count()).isEqualTo(1101);
  }

  /** A request whose every property is this text. */
  private static HttpServletRequest from(String address) {
    return (HttpServletRequest)
        Proxy.newProxyInstance(
            AuditTest.class.getClassLoader(),
            new Class<?>[] {HttpServletRequest.class},
            (request, method, arguments) -> address);
  }

  private List<String> acts(String login) {
    return events("altid=" + login).stream()
        .map(event -> event.getSubtypeFirstRep().getCode())
        .toList();
  }

  private List<AuditEvent> events(String query) {
    return server.as("admin").search(AuditEvent.class, query + "&_count=1000");
  }
}
