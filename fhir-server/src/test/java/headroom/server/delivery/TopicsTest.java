package headroom.server.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.Audience;
import headroom.profiles.PlanMark;
import headroom.profiles.subscription.Topic;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import headroom.subscriptions.FacilityDirectory;
import headroom.terminology.Canonical;
import headroom.terminology.Figure;
import headroom.terminology.ObservationCode;
import headroom.terminology.TaskCode;
import java.util.List;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which changes each topic, filter and classic search hears. */
class TopicsTest extends DeliveryFixture {
  private static Observation about(String facility, ObservationCode code) {
    return new Observation()
        .setStatus(Observation.ObservationStatus.FINAL)
        .setCode(code.concept())
        .setSubject(new Reference("Location/" + facility));
  }

  private String reportBeds(String facility) {
    Observation report =
        about(facility, ObservationCode.CAPACITY_REPORT)
            .setEffective(new DateTimeType(TestServer.START));
    report
        .addComponent()
        .setCode(new CodeableConcept(new Coding(Figure.SYSTEM, "ed-available", null)))
        .setValue(new IntegerType(3));
    return server.as("ehr-" + facility).post("Observation", report).id();
  }

  static Observation diverting(String facility) {
    Observation declaration =
        about(facility, ObservationCode.ED_STATUS)
            .setValue(
                new CodeableConcept(
                    new Coding(Canonical.codeSystem("rhode-island-status"), "diverting", null)));
    declaration
        .addComponent()
        .setCode(ObservationCode.AUTHORIZED_BY.concept())
        .setValue(new StringType("Charge nurse"));
    return declaration;
  }

  private String groupOf(String facility) {
    return server.bean(FacilityDirectory.class).find(facility).orElseThrow().groups().get(0);
  }

  private List<String> facilities(String subscription) {
    return events(subscription, "content=full-resource").resources(Observation.class).stream()
        .map(each -> each.getSubject().getReferenceElement().getIdPart())
        .toList();
  }

  @Test
  void filtersAreAndedAndTheirValuesOred() {
    String all = subscribe(to(Topic.CAPACITY));
    String facility = subscribe(to(Topic.CAPACITY, "Observation?facility=Location/kent,grant"));
    String plan = subscribe(to(Topic.CAPACITY, "Observation.plan=central-ohio"));
    String group = subscribe(to(Topic.CAPACITY, "group=" + groupOf("miriam")));
    String both = subscribe(to(Topic.CAPACITY, "state=ri", "facility=kent,grant"));
    String otherTopic = subscribe(to(Topic.ED_STATUS));

    List.of("kent", "miriam", "grant").forEach(this::reportBeds);

    assertThat(facilities(all)).containsExactly("kent", "miriam", "grant");
    assertThat(facilities(facility)).containsExactly("kent", "grant");
    assertThat(facilities(plan)).containsExactly("grant");
    assertThat(facilities(group)).containsExactly("miriam");
    assertThat(facilities(both)).containsExactly("kent");
    assertThat(facilities(otherTopic)).isEmpty();
  }

  @Test
  void anExchangeHearsEachChangeThatARuleMakes() {
    String statuses = subscribe(to(Topic.ED_STATUS, "facility=miriam,fatima"));
    String north = subscribe(to(Topic.MODE, "group=" + groupOf("miriam")));
    String ofMiriam = subscribe(to(Topic.MODE, "facility=miriam", "state=RI"));
    String south = subscribe(to(Topic.MODE, "group=" + groupOf("kent")));
    String ofKent = subscribe(to(Topic.MODE, "facility=kent"));

    for (String facility : List.of("miriam", "landmark", "fatima")) {
      server.as("ehr-" + facility).post("Observation", diverting(facility)).expect(201);
    }

    assertThat(events(statuses, "").resources(Observation.class))
        .extracting(
            each ->
                each.getSubject().getReference()
                    + " "
                    + each.getValueCodeableConcept().getCodingFirstRep().getCode())
        .hasSize(4)
        .startsWith("Location/miriam diverting", "Location/fatima diverting")
        .contains("Location/miriam accepting", "Location/fatima accepting");
    assertThat(events(north, "").resources(Flag.class))
        .extracting(flag -> flag.getCode().getCodingFirstRep().getCode())
        .containsExactly("all-accepting-north");
    assertThat(status(ofMiriam).count()).isEqualTo(1);
    assertThat(status(south).count()).isZero();
    assertThat(status(ofKent).count()).isZero();
  }

  @Test
  void aModeOfTheWholePlanConcernsFacilitiesInNoGroupToo() {
    String id = subscribe(to(Topic.MODE, "facility=hasbro"));
    Observation disaster = diverting("westerly");
    disaster.getValueCodeableConcept().getCodingFirstRep().setCode("internal-disaster");

    server.as("ehr-westerly").post("Observation", disaster).expect(201);

    assertThat(events(id, "").resources(Flag.class))
        .extracting(flag -> flag.getCode().getCodingFirstRep().getCode())
        .containsExactly("disaster-override");
    loadPlans();
  }

  @Test
  void aBackDatedDeclarationIsNoChangeOfStatus() {
    String id = subscribe(to(Topic.ED_STATUS));

    server
        .as("ehr-newport")
        .post(
            "Observation",
            diverting("newport").setEffective(new DateTimeType("2027-01-10T12:00:00Z")))
        .expect(201);

    assertThat(status(id).count()).isZero();
  }

  @Test
  void tasksGoToTheirTopicAndOnlyToThoseWhoMayReadThem() {
    Client grant = server.as("ehr-grant");
    String assignments = subscribe(grant, to(Topic.ASSIGNMENT, "facility=grant"));
    String transport = subscribe(grant, to(Topic.TRANSPORT));
    String bystander = subscribe(to(Topic.ASSIGNMENT));

    for (TaskCode code :
        List.of(
            TaskCode.DESTINATION_ASSIGNMENT,
            TaskCode.TRANSPORT_REQUEST,
            TaskCode.TRANSPORT_MISSION,
            TaskCode.SURVEY)) {
      Task task =
          new Task()
              .setStatus(Task.TaskStatus.REQUESTED)
              .setIntent(Task.TaskIntent.ORDER)
              .setCode(code.concept())
              .setLocation(new Reference("Location/grant"));
      PlanMark.set(task, "central-ohio");
      Audience.set(task, List.of(Audience.facility("grant")));
      store.create(task);
    }

    assertThat(Heard.of(grant.get("Subscription/" + assignments + "/$status").body()).count())
        .isEqualTo(1);
    assertThat(Heard.of(grant.get("Subscription/" + transport + "/$status").body()).count())
        .isEqualTo(2);
    assertThat(status(bystander).count()).isZero();
  }

  @Test
  void classicCriteriaWithAPayloadPutTheResource() {
    Subscription request =
        classic(
            "Observation?code="
                + ObservationCode.CAPACITY_REPORT.token()
                + "&subject=Location/kent&_format=json");
    request.getChannel().setPayload("application/fhir+json").setEndpoint(hook.url() + "?key=k");
    exchange.post("Subscription", request).expect(201);

    reportBeds("miriam");
    String id = reportBeds("kent");
    drain();

    assertThat(hook.sofar())
        .singleElement()
        .satisfies(
            sent -> {
              assertThat(sent.method() + " " + sent.target())
                  .isEqualTo("PUT /hook/Observation/" + id + "?key=k");
              assertThat(sent.headers().get("Headroom-Event-Number")).containsExactly("1");
              assertThat(sent.body())
                  .startsWith("{\"resourceType\":\"Observation\",\"id\":\"" + id + "\"");
            });
  }

  @Test
  void classicCriteriaWithoutOneSendAnEmptyPost() {
    subscribe(classic("Communication?plan=rhode-island&status:not=stopped"));
    String ohio = subscribe(classic("Communication?plan=central-ohio"));

    announce("words");
    drain();

    assertThat(hook.sofar())
        .extracting(sent -> sent.method() + " " + sent.target() + sent.body())
        .containsExactly("POST /hook");
    assertThat(status(ohio).count()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "Observation?colour=red, colour",
    "Observation?subject.name=Kent, subject.name",
    "Observation?code:text=beds, code:text",
    "Observation?code=, code",
    "Observation?date=soon, date=soon",
    "Observation?_include=Observation:subject, _include",
    "Location?near=here, near",
    "Observation?subject.name=Kent, subject.name",
    "Patient?name=a, Patient"
  })
  void criteriaThatCannotBeMatchedAreRefused(String criteria, String named) {
    assertThat(exchange.post("Subscription", classic(criteria)).expect(422).problem())
        .contains("Subscription.criteria", named);
  }

  @ParameterizedTest
  @CsvSource({
    "facility=kemt, kemt",
    "plan=ohio, ohio",
    "group=nort, nort",
    "state=Rhode Island, two-letter"
  })
  void aFilterThatNamesNothingIsRefused(String filter, String named) {
    assertThat(exchange.post("Subscription", to(Topic.ED_STATUS, filter)).expect(422).problem())
        .contains(named);
    assertThat(exchange.search(Subscription.class, "")).isEmpty();
  }

  @Test
  void aUnitsReportConcernsItsFacility() {
    String ours = subscribe(to(Topic.CAPACITY, "facility=kent", "state=RI"));
    String theirs = subscribe(to(Topic.CAPACITY, "facility=miriam"));
    Client kent = server.as("ehr-kent");
    String ward =
        kent.post(
                "Location",
                new Location().setName("4 West").setPartOf(new Reference("Location/kent")))
            .id();
    kent.post("Observation", Beds.report(ward, TestServer.START, "beds-available", 2)).expect(201);

    assertThat(facilities(ours)).containsExactly(ward);
    assertThat(facilities(theirs)).isEmpty();
  }

  @Test
  void criteriaHearWhatTheSameSearchFinds() {
    String base = server.root().replace("127.0.0.1", "localhost") + "/fhir/";
    String search =
        "Observation?subject="
            + base
            + "Location/kent&date=lt2027-01-05,gt2027-01-08&date=lt2027-01-11&identifier:missing=true";
    Subscription wanted = classic(search);
    wanted.getChannel().setPayload("application/fhir+json");
    exchange.post(base + "Subscription", wanted).expect(201);
    for (String facility : List.of("kent", "miriam")) {
      for (String day : List.of("03", "06", "10")) {
        server
            .as("ehr-" + facility)
            .post(
                "Observation",
                Beds.report(facility, "2027-01-" + day + "T12:00:00Z", "ed-available", 1))
            .expect(201);
      }
    }
    drain();
    assertThat(
            hook.sofar().stream()
                .map(request -> request.target().substring("/hook/".length()))
                .toList())
        .hasSize(2)
        .containsExactlyElementsOf(
            exchange.get(base + search).entries(Observation.class).stream()
                .map(report -> "Observation/" + report.getIdPart())
                .toList());
  }

  @Test
  void anEmptyNotificationNamesNoTopic() throws InterruptedException {
    String id = subscribe(content(to(Topic.NOTICE), "empty"));
    announce("Quiet");
    drain();
    assertThat(hook.next().heard().status().hasParameter("topic")).isFalse();
    assertThat(status(id).value("topic")).isEqualTo(Topic.NOTICE.url());
  }
}
