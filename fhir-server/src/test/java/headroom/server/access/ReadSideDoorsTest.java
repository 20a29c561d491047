package headroom.server.access;

import static headroom.server.access.Samples.bundle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import headroom.profiles.Audience;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.login.MockIssuer;
import headroom.server.login.TestLogins;
import headroom.server.movement.runs.RunFixture;
import headroom.server.movement.transport.MoveFixture;
import headroom.terminology.Canonical;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.hl7.fhir.r4.model.AuditEvent;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Encounter;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run or a mission is seen by its parties, and by nobody else through any door. */
class ReadSideDoorsTest {
  private static final String PLAN = "rhode-island";

  private static TestServer server;
  private static Client crew;
  private static Client otherCrew;
  private static Task assignment;
  private static String run;
  private static String number;
  private static String mission;

  @BeforeAll
  static void start() {
    server = TestServer.shared().reset(TestServer.START, PLAN, "north-carolina");
    crew = server.as("ems-" + PLAN);
    otherCrew = TestLogins.add("role", "ems", "plan", PLAN).client(server);
    Encounter sent = RunFixture.near(PLAN, "kent");
    number = sent.getIdentifierFirstRep().getValue();
    assignment = RunFixture.assignment(crew, sent);
    run = assignment.getEncounter().getReferenceElement().getIdPart();
    RunFixture.assignment(crew, RunFixture.near(PLAN, "westerly"));
    Client coordinator = server.as("dispatch-north-carolina");
    MoveFixture.register(coordinator, MoveFixture.unit("medic-1", "non-emergency", true, 10));
    mission =
        MoveFixture.mission(coordinator, MoveFixture.request("nc-coast", "nc-inland", 240))
            .getIdPart();
  }

  @ParameterizedTest
  @CsvSource({
    "ems-rhode-island, 200, 403", "ehr-kent, 200, 403", "dispatch-rhode-island, 200, 403",
    "ehr-nc-coast, 403, 200", "ehr-nc-inland, 403, 200", "dispatch-north-carolina, 403, 200",
    "ehr-miriam, 403, 403", "ehr-nc-mountain, 403, 403", "ems-north-carolina, 403, 403",
    "medical-control-rhode-island, 403, 403", "health-department, 403, 403", "exchange, 403, 403"
  })
  void onlyPartiesReadByIdOrByVersion(String login, int ofRun, int ofMission) {
    for (String version : List.of("", "/_history", "/_history/1")) {
      server.as(login).get("Encounter/" + run + version).expect(ofRun);
      server.as(login).get("Task/" + assignment.getIdPart() + version).expect(ofRun);
      server.as(login).get("Task/" + mission + version).expect(ofMission);
    }
  }

  /** Each search shows a party the run's id, directly and in a batch, and shows nobody else. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Encounter",
        "Encounter?identifier={number}",
        "Encounter?_security=facility:kent",
        "Encounter?_security:not=nothing",
        "Encounter?location.name=Kent",
        "Task?code=destination-assignment",
        "Task?encounter.identifier={number}",
        "Task?_include=Task:encounter",
        "Task?_include=*",
        "Task?_elements=encounter",
        "Location?_id=kent&_revinclude=Encounter:location",
        "Location?_id=kent&_revinclude=Task:location",
        "Location?_id=kent&_revinclude=*"
      })
  void aSearchShowsARunToItsPartiesAlone(String search) {
    String url = search.replace("{number}", number);
    Bundle batch = bundle(Bundle.BundleType.BATCH, "GET", url, null);
    assertThat(server.as("ehr-kent").get(url).ok().body()).contains(run);
    assertThat(server.as("ehr-kent").post("", batch).ok().body()).contains(run);
    for (Client outsider : outsiders()) {
      assertThat(outsider.get(url).ok().body()).doesNotContain(run, mission);
      assertThat(outsider.post("", batch).ok().body()).doesNotContain(run, mission);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Encounter?_summary=count",
        "Encounter?_count=0",
        "Encounter?_count=1",
        "Task?code=destination-assignment&_summary=count",
        "Task?encounter.status=in-progress&_count=0"
      })
  void aCountCoversOnlyWhatTheCallerMaySee(String search) {
    assertThat(total(crew, search)).isEqualTo(2);
    assertThat(total(server.as("ehr-kent"), search)).isEqualTo(1);
    outsiders().forEach(outsider -> assertThat(total(outsider, search)).isZero());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Location?_has:Encounter:location:status=in-progress",
        "Location?_has:Task:location:code=transport-mission",
        "Observation?subject._has:Encounter:location:status=in-progress",
        "Organization?_has:Location:organization:_has:Encounter:location:status=in-progress",
        "Location?_has:AuditEvent:entity:altid=admin",
        "Task?focus:Encounter.status=in-progress",
        "Task?_sort=encounter.date",
        "Location?_revinclude=Task:location&_include:iterate=Task:subject",
        "Encounter/_history",
        "Task/_history",
        "AuditEvent/_history",
        "AuditEvent?_summary=count"
      })
  void aSearchThatWouldTellOfOthersRunsIsRefused(String search) {
    server.as("exchange").get(search).expect(403);
  }

  @Test
  void chainsWithinStatusAndCapacityWork() {
    server.as("ehr-kent").post("Observation", Samples.status("kent", "accepting")).ok();
    Client exchange = server.as("exchange");
    assertThat(
            exchange.search(Observation.class, "subject.name=Kent&subject.organization.name=Kent"))
        .isNotEmpty();
    assertThat(exchange.search(Location.class, "_id=kent&_has:Observation:subject:code=ed-status"))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "_history",
        "?_type=Encounter",
        "Location/kent/Encounter",
        "PlanDefinition/rhode-island/$situation",
        "PlanDefinition/north-carolina/$situation",
        "PlanDefinition/north-carolina/$forecast",
        "Location/$capacity",
        "Communication",
        "Device",
        "Device?_revinclude=Task:owner",
        "Flag"
      })
  void nothingElseNamesARunOrAMission(String path) {
    for (Client outsider : outsiders()) {
      Reply reply = outsider.get(path);
      assertThat(reply.status()).isLessThan(500);
      assertThat(reply.body()).doesNotContain(run, number, mission);
    }
  }

  @Test
  void aPageLinkIsAuthorisedForWhoeverFollowsIt() {
    String next = crew.get("Encounter?_count=1").resource(Bundle.class).getLink("next").getUrl();
    assertThat(crew.get(next).entries(Encounter.class)).hasSize(1);
    outsiders()
        .forEach(outsider -> assertThat(outsider.get(next).entries(Encounter.class)).isEmpty());
    server.anonymous().get(next).expect(401);
  }

  @Test
  void aConditionOrAResendFindsNoRunOfAnothers() {
    String condition = "identifier=" + RunFixture.NUMBERS + "|" + number;
    assertThat(
            crew.with("If-None-Exist", condition)
                .post("Encounter", RunFixture.near(PLAN, "newport"))
                .expect(200)
                .id())
        .isEqualTo(run);
    Client stranger = TestLogins.add("role", "ems", "plan", "north-carolina").client(server);
    stranger.patch("Encounter?" + condition, RunFixture.status("cancelled")).expect(404);
    Encounter own = RunFixture.near("north-carolina", "nc-coast");
    assertThat(
            stranger
                .post("Encounter", own.copy().setPartOf(new Reference("Encounter?" + condition)))
                .expect(422)
                .body())
        .doesNotContain(run);
    own.getIdentifierFirstRep().setValue(number);
    assertThat(stranger.with("If-None-Exist", condition).post("Encounter", own).expect(201).body())
        .doesNotContain(run);
  }

  @Test
  void anOutsiderTakesNoStepAndNoPartyChangesTheAssignment() {
    String task = "Task/" + assignment.getIdPart();
    for (Client outsider : outsiders()) {
      outsider.patch(task, RunFixture.status("cancelled")).expect(403);
      outsider
          .patch(task, "[{\"op\":\"test\",\"path\":\"/status\",\"value\":\"draft\"}]")
          .expect(403);
      RunFixture.step(outsider, assignment, "cancel").expect(403);
      RunFixture.step(outsider, assignment, "arrive").expect(403);
      outsider.post("Task/" + mission + "/$crew-link", new Parameters()).expect(403);
    }
    Task moved =
        crew.read(Task.class, assignment.getIdPart()).setLocation(RunFixture.place("miriam"));
    for (Client party : List.of(crew, server.as("dispatch-" + PLAN), server.as("admin"))) {
      for (Reply reply :
          List.of(
              party.put(task, moved),
              party.post("Task", moved),
              party.post("", bundle(Bundle.BundleType.TRANSACTION, "PUT", task, moved)),
              party.patch(
                  task,
                  "[{\"op\":\"replace\",\"path\":\"/location/reference\",\"value\":\"Location/miriam\"}]"),
              party.delete(task))) {
        assertThat(reply.status()).as(reply.body()).isIn(403, 405, 422);
      }
    }
    assertThat(RunFixture.destination(crew.read(Task.class, assignment.getIdPart())))
        .isEqualTo("kent");
  }

  @Test
  void aPartyCannotWidenTheAudience() {
    Encounter widened = crew.read(Encounter.class, run);
    Audience.set(widened, List.of(Audience.EVERYONE));
    crew.put("Encounter/" + run, widened);
    server.as("exchange").get("Encounter/" + run).expect(403);
  }

  @Test
  void anExportHoldsARunForItsPartiesAlone() {
    assertThat(export(server.as("ehr-kent"))).contains(run);
    assertThat(export(server.as("health-department"))).doesNotContain(run, mission);
  }

  @Test
  void aSubscriptionHearsOfARunOnlyIfItsOwnerIsAParty() throws IOException {
    Client party = server.as("ehr-landmark");
    Client outsider = server.as("exchange");
    // Any listener on loopback that answers 200 will do.
    try (var listener = new MockIssuer()) {
      String heard = subscribe(party, listener.url());
      String unheard = subscribe(outsider, listener.url());
      Task later =
          RunFixture.assignment(
              TestLogins.add("role", "ems", "plan", PLAN).client(server),
              RunFixture.near(PLAN, "landmark"));

      await()
          .untilAsserted(
              () ->
                  assertThat(party.get(heard + "/$events").ok().body())
                      .contains(later.getIdPart()));
      assertThat(outsider.get(unheard + "/$events").ok().body()).doesNotContain(later.getIdPart());
      outsider.get(heard + "/$events").expect(404);
      party.delete(heard).ok();
      outsider.delete(unheard).ok();
    }
  }

  @Test
  void eachReadOfPatientDataIsRecordedButNotARepeatedSearch() {
    var login = TestLogins.add("role", "hospital", "facility", "kent");
    Client reader = login.client(server);
    Supplier<List<AuditEvent>> reads =
        () ->
            server
                .as("admin")
                .search(AuditEvent.class, "subtype=read-patient-data&altid=" + login.id());
    reader.get("Location/kent").ok();
    assertThat(reads.get()).isEmpty();
    reader.get("Encounter").ok();
    reader.get("Encounter").ok();
    assertThat(reads.get())
        .singleElement()
        .satisfies(
            event ->
                assertThat(event.getEntityFirstRep().getWhat().getReference())
                    .isEqualTo("Encounter/" + run));
    reader.get("Encounter/" + run).ok();
    assertThat(reads.get()).hasSize(2);
    export(reader);
    assertThat(reads.get()).hasSizeGreaterThan(2);
  }

  private static String subscribe(Client client, String endpoint) {
    var subscription =
        new Subscription()
            .setStatus(Subscription.SubscriptionStatus.REQUESTED)
            .setReason("Inbound patients")
            .setCriteria(Canonical.topic("assignment"));
    subscription
        .getChannel()
        .setType(Subscription.SubscriptionChannelType.RESTHOOK)
        .setEndpoint(endpoint)
        .setPayload("application/fhir+json");
    String path = "Subscription/" + client.post("Subscription", subscription).expect(201).id();
    await().until(() -> client.get(path).json().path("status").asText().equals("active"));
    return path;
  }

  private static String export(Client client) {
    String status =
        client
            .with("Prefer", "respond-async")
            .get("$export?_type=Encounter,Task")
            .expect(202)
            .header("Content-Location");
    Reply manifest =
        await()
            .pollDelay(Duration.ZERO)
            .until(() -> client.get(status), reply -> reply.status() != 202);
    List<String> files = manifest.ok().json().path("output").findValuesAsText("url");
    files.forEach(file -> assertThat(otherCrew.get(file).status()).isIn(403, 404));
    return files.stream().map(file -> client.get(file).ok().body()).collect(Collectors.joining());
  }

  private static List<Client> outsiders() {
    return List.of(
        otherCrew, server.as("ehr-miriam"), server.as("health-department"), server.as("exchange"));
  }

  private static int total(Client client, String search) {
    return client.get(search).ok().json().path("total").asInt(-1);
  }
}
