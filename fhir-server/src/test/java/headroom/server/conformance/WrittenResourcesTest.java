package headroom.server.conformance;

import static headroom.server.movement.runs.RunFixture.declare;
import static headroom.server.movement.runs.RunFixture.parameters;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.RuntimeSearchParam;
import ca.uhn.fhir.jpa.model.config.PartitionSettings;
import ca.uhn.fhir.jpa.model.entity.StorageSettings;
import ca.uhn.fhir.jpa.searchparam.extractor.ISearchParamExtractor;
import ca.uhn.fhir.jpa.searchparam.extractor.SearchParamExtractorR4;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry;
import ca.uhn.fhir.rest.server.util.ISearchParamRegistry.SearchParamLookupContextEnum;
import com.fasterxml.jackson.databind.JsonNode;
import headroom.profiles.Definitions;
import headroom.profiles.capacity.CapacityReport;
import headroom.profiles.subscription.Topic;
import headroom.rules.language.Plans;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.movement.incidents.IncidentFixture;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import headroom.server.storage.StoredTypes;
import headroom.terminology.Figures;
import headroom.terminology.Need;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.hl7.fhir.r4.model.BooleanType;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.StructureDefinition;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;

/** Drives every plan over HTTP, then validates each version of all that was stored or answered. */
class WrittenResourcesTest {
  private final TestServer server = TestServer.shared();
  private final Client admin = server.as("admin");

  /** Resources with the same elements and codes validate alike, so one of each shape is enough. */
  private final Set<Set<String>> shapes = new HashSet<>();

  private final ISearchParamRegistry parameters = server.bean(ISearchParamRegistry.class);
  private final ISearchParamExtractor hapisExtractor =
      new SearchParamExtractorR4(
          new StorageSettings(), new PartitionSettings(), FhirContext.forR4Cached(), parameters);

  private final Set<String> faults = new TreeSet<>();
  private final Set<String> profilesMet = new HashSet<>();

  @Test
  void allThatTheServerWritesIsValid() {
    server.reset(TestServer.START, Plans.shippedNames().toArray(String[]::new));
    List<String> subscriptions = Arrays.stream(Topic.values()).map(this::subscribe).toList();
    beds();
    safetyNet();
    rotation();
    heldRun();
    transport();
    placement();
    incident();
    subscriptions.forEach(this::notifications);
    for (String plan : Plans.shippedNames()) {
      for (String view : List.of("situation", "choices", "report", "timeline")) {
        check(admin.get("PlanDefinition/" + plan + "/$" + view));
      }
    }
    StoredTypes.all().forEach(type -> checkPages(type.getSimpleName() + "/_history?_count=200"));
    for (String page :
        List.of(
            "Flag",
            "Location/kent/_history",
            "Location?_count=1&_include=Location:organization",
            "CodeSystem?_id=acuity")) {
      check(admin.get(page));
    }

    assertThat(faults).isEmpty();
    assertThat(profilesMet)
        .containsAll(
            Definitions.all().stream()
                .filter(
                    each ->
                        each instanceof StructureDefinition profile
                            && !profile.getType().equals("Extension"))
                .map(each -> each.getUrl())
                .toList());
  }

  private String subscribe(Topic topic) {
    var subscription =
        new Subscription()
            .setStatus(Subscription.SubscriptionStatus.REQUESTED)
            .setReason("Testing")
            .setCriteria(topic.url());
    subscription
        .getChannel()
        .setType(Subscription.SubscriptionChannelType.WEBSOCKET)
        .setPayload("application/fhir+json")
        .getPayloadElement()
        .addExtension(
            "http://hl7.org/fhir/uv/subscriptions-backport/StructureDefinition/backport-payload-content",
            new CodeType("full-resource"));
    String id = admin.post("Subscription", subscription).id();
    await()
        .until(
            () ->
                admin.read(Subscription.class, id).getStatus()
                    == Subscription.SubscriptionStatus.ACTIVE);
    return id;
  }

  private void notifications(String subscription) {
    String path = "Subscription/" + subscription;
    check(
        await()
            .until(
                () -> admin.get(path + "/$events?eventsSinceNumber=1&eventsUntilNumber=1"),
                reply -> reply.json().path("entry").size() > 1));
    check(admin.get(path + "/$status"));
    admin.delete(path).ok();
  }

  private void incident() {
    Client commander = server.as("ems-central-ohio");
    String incident = commander.post("Task", IncidentFixture.incident("Bus crash", true)).id();
    check(
        server
            .as("dispatch-central-ohio")
            .post(
                "Task/" + open("central-ohio", "casualty-poll") + "/$answer",
                new Parameters()
                    .addParameter("immediate", 1)
                    .addParameter("delayed", 2)
                    .addParameter("minor", 3)));
    String casualty =
        "Task/"
            + commander.post("Task", IncidentFixture.casualty(incident, "R1", "red", null)).id();
    check(commander.get(casualty + "/$suggest"));
    check(
        commander.post(
            casualty + "/$send", parameters("facility", "osu-east", "call-sign", "Medic 5")));
    check(commander.post(casualty + "/$receive", parameters("facility", "st-anns")));
    check(commander.get("Task/" + incident + "/$casualties"));
  }

  private void beds() {
    Client kent = server.as("ehr-kent");
    var icu = Figures.byCode("112574-9").orElseThrow();
    var report =
        new CapacityReport(Instant.parse(TestServer.START).minusSeconds(60), Map.of(icu, 2))
            .toObservation("kent");
    check(kent.post("Observation", report));
    check(
        kent.post(
            "Observation",
            report
                .copy()
                .setCode(icu.concept())
                .setValue(report.getComponentFirstRep().getValue())
                .setComponent(null)));
    check(admin.get("Location/$capacity?plan=rhode-island"));
    check(admin.get("Observation/$lastn?subject=Location/kent"));
    Reply safr = admin.get("Location/kent/$safr");
    check(safr);
    check(kent.post("Bundle", safr.body()));
  }

  private void safetyNet() {
    String plan = "rhode-island";
    for (String facility : List.of("kent", "miriam", "fatima", "landmark")) {
      declare(server, plan, facility, "diverting", "authorized-by", "CEO", "reason", "Full");
    }
    Client dispatch = server.as("dispatch-" + plan);
    String notice =
        dispatch
            .search(Communication.class, "plan=" + plan + "&status=in-progress")
            .get(0)
            .getIdPart();
    check(
        dispatch.post(
            "Communication/" + notice + "/$confirm", parameters("recipient", "metro-control")));
    check(
        server
            .as("health-department")
            .post("PlanDefinition/" + plan + "/$augment-roll-call", new Parameters()));
    server.advanceClock("2027-01-12T21:01:00Z");
    var figures = new Parameters();
    for (String code :
        List.of(
            "ed-available",
            "critical-care-available",
            "telemetry-available",
            "med-surg-available",
            "ed-holding",
            "surge-holding")) {
      figures.addParameter(code, 1);
    }
    check(server.as("ehr-newport").post("Task/" + open(plan, "roll-call") + "/$answer", figures));
    server.advanceClock("2027-01-12T22:30:00Z");
  }

  private void rotation() {
    String plan = "central-ohio";
    Client dispatch = server.as("dispatch-" + plan);
    Client crew = server.as("ems-" + plan);
    declare(server, plan, "grant", "divert");
    declare(server, plan, "riverside", "divert");
    declare(server, plan, "doctors", "equipment-failure", "affects", "ct");
    check(dispatch.post("Task/" + open(plan, "confirm-mode") + "/$approve", new Parameters()));
    check(
        crew.post(
            "Encounter/$advise",
            parameters("run", RunFixture.near(plan, "grant"), "facility", "grant")));
    Task run =
        RunFixture.assignment(
            crew, RunFixture.near(plan, "grant").addReasonCode(Need.CT.concept()));
    check(RunFixture.step(crew, run, "decline", "reason", "Too far"));
    check(
        RunFixture.step(
            dispatch, run, "override", "destination", "st-anns", "reason", "Roadworks"));
    for (String step : List.of("accept", "depart", "arrive", "transfer-care")) {
      check(RunFixture.step(crew, run, step));
    }
    check(
        RunFixture.step(
            crew,
            RunFixture.assignment(crew, RunFixture.near(plan, "grant")),
            "cancel",
            "reason",
            "Refused care"));
    check(crew.post("Encounter", RunFixture.arrival("grant")));
    check(
        crew.post(
            "PlanDefinition/" + plan + "/$file-quality-report",
            parameters(
                "submitter",
                new StringType("Medic 1"),
                "occurred",
                new DateTimeType(TestServer.START),
                "details",
                new StringType("A long wait"))));
    server.advanceClock("2027-01-13T00:31:00Z");
    check(
        server
            .as("ehr-grant")
            .post(
                "Task/" + open(plan, "survey&subject=Location/grant") + "/$answer",
                parameters("would-divert", new BooleanType(false))));
    server.advanceClock("2027-01-13T01:00:00Z");
  }

  private void heldRun() {
    String plan = "central-california";
    declare(
        server, plan, "ca-north", "case-by-case", "reason", "equipment-failure", "affects", "ct");
    var run =
        RunFixture.with(
            RunFixture.near(plan, "ca-north").addReasonCode(Need.CT.concept()),
            "prefers",
            RunFixture.place("ca-north"));
    Task held = RunFixture.assignment(server.as("ems-" + plan), run);
    RunFixture.approve(server.as("base-physician-" + plan), held.getEncounter().getReference());
  }

  private void transport() {
    Client coordinator = server.as("dispatch-north-carolina");
    MoveFixture.register(coordinator, MoveFixture.unit("unit-1", "specialty", true, 10));
    Task mission =
        MoveFixture.mission(coordinator, MoveFixture.request("nc-coast", "nc-inland", 120));
    MoveFixture.mission(coordinator, MoveFixture.request("nc-coast", "nc-shelter", 120));
    check(MoveFixture.step(coordinator, mission, "dispatch"));
    check(MoveFixture.step(coordinator, mission, "progress", "progress", "at-pickup"));
    check(MoveFixture.step(coordinator, mission, "complete"));
    check(coordinator.get("PlanDefinition/north-carolina/$forecast"));
  }

  private void placement() {
    Client coordinator = server.as("dispatch-north-carolina");
    String plan = "PlanDefinition/north-carolina/$";
    Task request =
        coordinator
            .post("Task", MoveFixture.bed("nc-coast", "icu-available"))
            .ok()
            .resource(Task.class);
    check(coordinator.get("Task/" + request.getIdPart() + "/$candidates"));
    check(
        MoveFixture.step(
            coordinator, request, "offer", "facility", "nc-inland", "facility", "nc-mountain"));
    check(
        MoveFixture.step(
            coordinator,
            request,
            "accept",
            "facility",
            "nc-inland",
            "clinician",
            new StringType("On call")));
    Reply proposal =
        coordinator.send(
            "POST",
            plan + "plan-evacuation?from=nc-coast",
            "text/csv",
            "tag,bed,age,need\nT1,icu-available,70,ct\n");
    check(proposal);
    check(MoveFixture.step(coordinator, proposal.resource(Task.class), "confirm-evacuation"));
    List.of("locate?tag=T1", "placement-report", "transport-report")
        .forEach(view -> check(coordinator.get(plan + view)));
  }

  private String open(String plan, String code) {
    return admin
        .search(Task.class, "plan=" + plan + "&status=requested&code=" + code)
        .get(0)
        .getIdPart();
  }

  private void checkPages(String first) {
    for (String next = first; next != null; ) {
      Reply reply = admin.get(next).ok();
      Bundle page = reply.resource(Bundle.class);
      JsonNode entries = reply.json().path("entry");
      for (int i = 0; i < entries.size(); i++) {
        if (page.getEntry().get(i).hasResource()) {
          check(page.getEntry().get(i).getResource(), entries.get(i).path("resource"));
        }
      }
      next = page.getLink("next") == null ? null : page.getLink("next").getUrl();
    }
  }

  private void check(Reply reply) {
    if (reply.status() >= 300) {
      faults.add("A step was refused: " + reply.body());
    }
    check(
        (Resource) FhirContext.forR4Cached().newJsonParser().parseResource(reply.body()),
        reply.json());
  }

  private void check(Resource resource, JsonNode json) {
    Set<String> shape = new HashSet<>();
    describe(resource.fhirType(), json, shape);
    if (shapes.add(shape)) {
      ProfileDetector.profileOf(resource).ifPresent(profilesMet::add);
      FullValidator.faults(resource, json.toString())
          .forEach(fault -> faults.add(fault.replaceAll("\\[\\d+]|/\\*.*?\\*/", "")));
      // What the server wrote must also pass the checks that it holds clients to.
      ProfileDetector.check(resource, Instant.parse("2027-02-01T00:00:00Z"));
      assertIndexedAsByHapi(resource);
    }
  }

  private void assertIndexedAsByHapi(Resource resource) {
    var ours = server.bean(ISearchParamExtractor.class);
    for (RuntimeSearchParam parameter :
        parameters
            .getActiveSearchParams(resource.fhirType(), SearchParamLookupContextEnum.INDEX)
            .values()) {
      String path = parameter.getPath();
      assertThat(path).doesNotContain("resolve(");
      assertThat(ours.getPathValueExtractor(resource, path).get())
          .as(path)
          .isEqualTo(hapisExtractor.getPathValueExtractor(resource, path).get());
    }
  }

  private static void describe(String path, JsonNode node, Set<String> shape) {
    node.properties()
        .forEach(field -> describe(path + "." + field.getKey(), field.getValue(), shape));
    if (node.isArray()) {
      node.forEach(item -> describe(path, item, shape));
    }
    boolean coded =
        path.matches(".*\\.(extension\\.url|system|status|(coding|valueCoding|subtype)\\.code)");
    shape.add(coded ? path + "=" + node.asText() : path);
  }
}
