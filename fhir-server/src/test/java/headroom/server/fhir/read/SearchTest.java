package headroom.server.fhir.read;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Organization;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
  private static final TestServer SERVER = TestServer.shared();

  private final Client reader = SERVER.as("exchange");

  @BeforeAll
  static void loadPlan() {
    SERVER.reset(TestServer.START, "rhode-island");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "&_sort=-name",
        "&_sort=_lastUpdated",
        "&_sort=status,-_id",
        "&_include=Location:organization",
        "&_total=none"
      })
  void pagesHoldEachMatchOnce(String options) {
    List<String> seen = new ArrayList<>();
    for (String url = "Location?group=north,south&_count=3" + options; url != null; ) {
      Reply reply = reader.get(url);
      reply.entries(Location.class).forEach(location -> seen.add(location.getIdPart()));
      Bundle.BundleLinkComponent next = reply.resource(Bundle.class).getLink("next");
      url = next == null ? null : next.getUrl();
    }
    assertThat(seen).hasSize(10).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Location?_count=2&_total=none",
        "Location/_history?_count=2",
        "Location/_history?_offset=2"
      })
  void aPageThatWasNotCountedHasNoTotal(String page) {
    Bundle bundle = reader.get(page).ok().resource(Bundle.class);
    assertThat(bundle.getEntry()).isNotEmpty();
    assertThat(bundle.hasTotal()).isFalse();
  }

  @Test
  void totalsCountMatchesOnly() {
    for (String query :
        List.of(
            "_count=2&_include=Location:organization",
            "_summary=count",
            "_count=0",
            "_offset=50",
            "_sort=name")) {
      assertThat(reader.get("Location?group=north&" + query).ok().resource(Bundle.class).getTotal())
          .as(query)
          .isEqualTo(6);
    }
  }

  @Test
  void searchesByPostByChainAndByDistance() {
    assertThat(
            reader
                .send(
                    "POST", "Location/_search", "application/x-www-form-urlencoded", "group=south")
                .entries(Location.class))
        .hasSize(5);
    assertThat(reader.search(Location.class, "organization.name:contains=westerly"))
        .extracting(Location::getIdPart)
        .containsExactly("westerly");
    assertThat(reader.search(Location.class, "near=41.36|-71.83|10|km"))
        .extracting(Location::getIdPart)
        .containsExactly("westerly");
    assertThat(
            reader
                .with("Accept", "application/fhir+xml")
                .get("Location?_id=kent")
                .entries(Location.class))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "grup=north",
        "_text=x",
        "name:text=x",
        "name:not=Kent",
        "_id:not=kent",
        "_lastUpdated:missing=true",
        "identifier:contains=4",
        "status:exclude=active",
        "identifier:missing=maybe",
        "_sort=near",
        "near=91%7C0%7C5",
        "identifier=,",
        "_total=some",
        "_summary=brief",
        "_lastUpdated=2024-02-30",
        "organization=Organisation/kent",
        "_summary=text&_include=Location:organization",
        "organization.identifier:below=a|b",
        "_has:Observation:subject:code:in=urn:set",
        "_count=many",
        "_sort=height",
        "_lastUpdated=yesterday",
        "_include=Location:nothing",
        "organization.height=2",
        "near=here"
      })
  void whatCannotBeHonouredIsRefusedNotIgnored(String query) {
    assertThat(reader.get("Location?" + query).expect(400).problem()).isNotBlank();
  }

  @ParameterizedTest
  @ValueSource(strings = {"exchange", "admin"})
  void aReferenceMayBeAbsoluteOrAChainToItsId(String login) {
    for (String query :
        List.of(
            "organization._id=kent", "organization=" + SERVER.root() + "/fhir/Organization/kent")) {
      assertThat(SERVER.as(login).search(Location.class, query))
          .extracting(Location::getIdPart)
          .containsExactly("kent");
    }
  }

  @Test
  void aPageHasAStatedLargestSize() {
    assertThat(
            reader
                .get("Location?_count=100000")
                .ok()
                .resource(Bundle.class)
                .getLink("self")
                .getUrl())
        .contains("_count=" + SearchPage.LARGEST + "&");
  }

  @Test
  void historyIsPagedNewestFirst() {
    Bundle page = reader.get("Location/kent/_history?_count=1").ok().resource(Bundle.class);
    assertThat(page.getEntryFirstRep().getResource().getMeta().getVersionId()).isEqualTo("2");
    assertThat(reader.get(page.getLink("next").getUrl()).entries(Location.class))
        .extracting(one -> one.getMeta().getVersionId())
        .containsExactly("1");
    assertThat(reader.get("Location/_history?_since=2999-01-01T00:00:00Z").entries(Location.class))
        .isEmpty();
    reader.get("Location/nowhere").expect(404);
    reader.get("Location/nowhere/_history").expect(404);
  }

  @Test
  void aLongSearchIsPagedByShortLinksThatOnlyItsLoginCanFollow() {
    String ids =
        Stream.generate(() -> UUID.randomUUID().toString())
            .limit(400)
            .collect(Collectors.joining(","));
    Bundle first =
        reader
            .send(
                "POST",
                "Location/_search",
                "application/x-www-form-urlencoded",
                "_count=1&_sort=_id&_id=kent,miriam," + ids)
            .ok()
            .resource(Bundle.class);
    String next = first.getLink("next").getUrl();
    assertThat(next).hasSizeLessThan(200);
    assertThat(reader.get(next).entries(Location.class))
        .extracting(Location::getIdPart)
        .containsExactly("miriam");
    SERVER.as("admin").get(next).expect(410);
    assertThat(reader.get("Location?_id=" + ids).expect(400).problem()).contains("8 KB", "_search");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Location?_id=kent&", "Location/kent/_history?", "CodeSystem?_id=capacity&"})
  void aLenientClientIsToldWhatWasIgnored(String search) {
    reader.get(search + "colour=red").expect(400);
    Reply reply =
        reader.with("Prefer", "return=minimal, handling=lenient").get(search + "colour=red").ok();
    assertThat(reply.resource(Bundle.class).getEntry()).isNotEmpty();
    assertThat(reply.resource(Bundle.class).getLink("self").getUrl()).doesNotContain("colour");
    assertThat(reply.header("Warning")).contains("colour");
  }

  @Test
  void leniencyNeverReversesOrWidensAWrite() {
    Client lenient = SERVER.as("ehr-kent").with("Prefer", "handling=lenient");
    lenient.get("Location?name:not=Kent").expect(400);
    lenient
        .put("Observation?identifer=a|b", Beds.report("kent", Beds.NOON, "ed-available", 1))
        .expect(400);
  }

  @Test
  void mandatoryAndModifierElementsAlwaysCome() {
    String id =
        SERVER
            .as("ehr-kent")
            .post("Observation", Beds.report("kent", Beds.NOON, "ed-available", 1))
            .id();
    for (Observation report :
        List.of(
            reader.search(Observation.class, "_elements=component&_id=" + id).get(0),
            reader.read(Observation.class, id + "?_elements=component.code"))) {
      assertThat(
              List.of(
                  report.hasStatus(), report.hasCode(), report.hasComponent(), report.hasSubject()))
          .containsExactly(true, true, true, false);
      assertThat(report.getMeta().getTag()).extracting(Coding::getCode).contains("SUBSETTED");
    }
    assertThat(reader.read(Location.class, "kent?_elements=name").hasStatus()).isTrue();
  }

  @Test
  void aDateWithoutAZoneIsInUtcAsATimeIs() {
    Observation evening =
        Beds.report("miriam", Beds.NOON, "ed-available", 1)
            .setEffective(new DateTimeType("2027-01-10T22:00:00-05:00"));
    String id = SERVER.as("ehr-miriam").post("Observation", evening).id();
    Map.of(
            "2027-01-10",
            0,
            "ge2027-01-10T00:00&date=lt2027-01-11T00:00",
            0,
            "2027-01-11",
            1,
            "ge2027-01-11T00:00&date=lt2027-01-12T00:00",
            1,
            "ge2027-01-10T00:00-05:00&date=lt2027-01-11T00:00-05:00",
            1)
        .forEach(
            (date, found) ->
                assertThat(reader.search(Observation.class, "_id=" + id + "&date=" + date))
                    .as(date)
                    .hasSize(found));
  }

  @Test
  void sortsByALinkedResource() {
    List<String> operators =
        reader.search(Organization.class, "_sort=-name").stream()
            .map(Organization::getIdPart)
            .toList();
    assertThat(
            SERVER
                .as("admin")
                .search(Location.class, "organization:missing=false&_sort=-organization.name"))
        .extracting(Location::getIdPart)
        .isNotEmpty()
        .isEqualTo(operators);
  }

  @Test
  void elementsNeverShortenThePageItself() {
    assertThat(
            SERVER
                .as("admin")
                .get("Bundle?_elements=identifier")
                .ok()
                .resource(Bundle.class)
                .getLink("self"))
        .isNotNull();
  }
}
