package headroom.server.fhir.read;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Location;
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
        "near=41.8%7C-71.4%7C10%7Ckm&_sort=near",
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
}
