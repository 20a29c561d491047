package headroom.server.fhir.read;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.TestServer;
import headroom.server.storage.Searches;
import headroom.subscriptions.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Flag;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds searches, and the tests that subscriptions use, to {@link SearchModel}. */
class SearchPropertyTest {
  private static final TestServer SERVER = TestServer.shared();
  private static final SearchModel MODEL = new SearchModel(Long.getLong("seed", 4));
  private static final int SEARCHES = Integer.getInteger("searches", 250);

  private final Client reader = SERVER.as("exchange");

  @BeforeAll
  static void store() {
    SERVER.reset(TestServer.START);
    Store store = SERVER.bean(Store.class);
    MODEL.places.forEach(store::put);
    MODEL.flags.forEach(store::put);
  }

  @Test
  void placesAreFoundAsTheModelSays() {
    check(Location.class, MODEL.places, MODEL::onPlace);
  }

  @Test
  void periodsAreFoundAsTheModelSays() {
    check(Flag.class, MODEL.flags, MODEL::onFlag);
  }

  private <R extends Resource> void check(
      Class<R> type, List<R> all, Supplier<SearchModel.Clause<R>> clause) {
    int telling = 0;
    for (int i = 0; i < SEARCHES; i++) {
      List<SearchModel.Clause<R>> clauses =
          Stream.generate(clause).limit(MODEL.pick(List.of(1, 1, 2, 3))).toList();
      String query = clauses.stream().map(Object::toString).collect(Collectors.joining("&"));
      List<String> expected =
          ids(
              all.stream()
                  .filter(
                      resource -> clauses.stream().allMatch(one -> one.finds().test(resource))));
      assertThat(ids(reader.search(type, query + "&_elements=id").stream()))
          .as(query)
          .containsExactlyInAnyOrderElementsOf(expected);
      if (clauses.stream().allMatch(SearchModel.Clause::isOwn)) {
        assertThat(
                ids(
                    all.stream()
                        .filter(SERVER.bean(Searches.class).test(type.getSimpleName(), query))))
            .as("criteria " + query)
            .isEqualTo(expected);
      }
      telling += expected.isEmpty() || expected.size() == all.size() ? 0 : 1;
    }
    assertThat(telling).as("searches that find some and not all").isGreaterThan(SEARCHES / 3);
  }

  @Test
  void pagesFollowTheOrderAndPutWhatHasNoValueLast() {
    List<Flag> dated = MODEL.flags.stream().filter(Flag::hasPeriod).toList();
    Comparator<Flag> byStart =
        Comparator.comparing(
            flag ->
                flag.getPeriod().hasStart()
                    ? flag.getPeriod().getStart().toInstant().toEpochMilli()
                    : Long.MIN_VALUE);
    List<String> undated =
        ids(
            MODEL.flags.stream()
                .filter(flag -> !flag.hasPeriod())
                .sorted(Comparator.comparing(Flag::getIdPart)));
    Map.of("date", byStart, "-date", byStart.reversed())
        .forEach(
            (key, order) ->
                assertThat(pages("Flag?_count=7&_sort=" + key + ",_id"))
                    .as(key)
                    .isEqualTo(
                        Stream.concat(
                                ids(dated.stream().sorted(order.thenComparing(Flag::getIdPart)))
                                    .stream(),
                                undated.stream())
                            .toList()));
  }

  @Test
  void theNearestComeFirstWithTheirDistance() {
    List<Bundle.BundleEntryComponent> entries =
        reader.get("Location?near=41.8|-71.4").ok().resource(Bundle.class).getEntry();
    assertThat(entries).hasSize((int) MODEL.places.stream().filter(Location::hasPosition).count());
    assertThat(
            entries.stream()
                .map(
                    entry ->
                        Math.round(
                            1000
                                * SearchModel.kilometres(
                                    41.8, -71.4, (Location) entry.getResource())))
                .toList())
        .isSorted();
    assertThat(entries)
        .allSatisfy(
            entry ->
                assertThat(
                        ((Quantity) entry.getSearch().getExtensionFirstRep().getValue())
                            .getValue()
                            .doubleValue())
                    .isCloseTo(
                        SearchModel.kilometres(41.8, -71.4, (Location) entry.getResource()),
                        Assertions.within(0.01)));
  }

  @Test
  void includesBringWhatIsLinkedEachOnce() {
    List<String> subjects =
        MODEL.flags.stream()
            .map(flag -> flag.getSubject().getReferenceElement().getIdPart())
            .toList();
    assertThat(ids(reader.get("Flag?_include=Flag:subject").entries(Location.class).stream()))
        .containsExactlyInAnyOrderElementsOf(Set.copyOf(subjects));
    int siblings = Collections.frequency(subjects, subjects.get(0));
    assertThat(
            reader
                .get("Location?_revinclude=Flag:subject&_id=" + subjects.get(0))
                .entries(Flag.class))
        .hasSize(siblings);
    assertThat(
            SERVER
                .as("admin")
                .get("Flag?_id=f0&_include=*&_revinclude:iterate=Flag:subject")
                .entries(Flag.class))
        .hasSize(siblings);
    assertThat(reader.get("Flag?_include=Flag:subject:Organization").entries(Location.class))
        .isEmpty();
  }

  private List<String> pages(String first) {
    List<String> seen = new ArrayList<>();
    for (String url = first; url != null; ) {
      Bundle page = reader.get(url).ok().resource(Bundle.class);
      page.getEntry().forEach(entry -> seen.add(entry.getResource().getIdPart()));
      url = page.getLink("next") == null ? null : page.getLink("next").getUrl();
    }
    return seen;
  }

  private static List<String> ids(Stream<? extends Resource> resources) {
    return resources.map(Resource::getIdPart).toList();
  }
}
