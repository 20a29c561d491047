package headroom.server.storage;

import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import headroom.server.TestServer;
import headroom.subscriptions.Store;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The quick way to store a report must leave the rows that HAPI's DAO leaves, with some tokens
 * shared.
 */
class ReportRowsTest {
  private static final Map<String, String> TABLES =
      Map.of(
          "hfj_resource",
          "res_id",
          "hfj_res_ver",
          "res_id",
          "hfj_res_link",
          "src_resource_id",
          "hfj_spidx_token",
          "res_id",
          "hfj_spidx_date",
          "res_id",
          "hfj_spidx_string",
          "res_id",
          "hfj_spidx_quantity",
          "res_id",
          "hfj_spidx_uri",
          "res_id",
          "hfj_res_tag",
          "res_id");

  private static final String CODE =
      "'code':{'coding':[{'system':'urn:codes','code':'report','display':'Report'}],'text':'Beds'}";
  private static final String BEDS =
      "{'code':{'coding':[{'system':'http://loinc.org','code':'112579-8'},{'system':'urn:local','code':'occ'}]},'valueInteger':3}";

  private final TestServer server = TestServer.shared().reset(TestServer.START);
  private final Store store = server.bean(Store.class);

  @BeforeEach
  void registerFacility() {
    store.put(new Location().setName("General").setId("general"));
  }

  private static Observation report(String elements) {
    return FhirContext.forR4Cached()
        .newJsonParser()
        .parseResource(
            Observation.class,
            ("{'resourceType':'Observation','status':'final','subject':{'reference':'Location/general'},"
                    + CODE
                    + ","
                    + elements
                    + "}")
                .replace('\'', '"'));
  }

  /** Every row of the resource, less its own ids, and with only the presence of its times. */
  private List<String> rows(Observation stored) {
    return Stream.concat(
            tokens(stored).stream(),
            TABLES.entrySet().stream()
                .flatMap(
                    table ->
                        server
                            .bean(JdbcClient.class)
                            .sql(
                                """
        select '%1$s '::text || (select jsonb_object_agg(key, case when key in ('res_published', 'res_updated', 'sp_updated') then to_jsonb(value <> 'null') else value end)::text
                           from jsonb_each(to_jsonb(one) - '{pid, sp_id, res_id, src_resource_id, fhir_id, token_set}'::text[]))
        from %1$s one where %2$s = (select res_id from hfj_resource where res_type = 'Observation' and fhir_id = ?)
          and coalesce(to_jsonb(one) ->> 'sp_name', '') not in ('status', 'code', 'category', 'component-code')"""
                                    .formatted(table.getKey(), table.getValue()))
                            .param(stored.getIdPart())
                            .query(String.class)
                            .list()
                            .stream()))
        .sorted()
        .toList();
  }

  /** Its own tokens and its set's, in the columns that searches read. */
  private List<String> tokens(Observation stored) {
    return server
        .bean(JdbcClient.class)
        .sql(
            """
        select token::text from hfj_resource r, lateral (
          select sp_value::text, hash_identity, hash_sys, hash_sys_and_value, hash_value from hfj_spidx_token where res_id = r.res_id
          union all
          select sp_value, hash_identity, hash_sys, hash_sys_and_value, hash_value from shared_token where token_set = r.token_set) token
        where res_type = 'Observation' and fhir_id = ?""")
        .param(stored.getIdPart())
        .query(String.class)
        .list();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'effectiveDateTime':'2027-01-12T23:30:00-05:00','component':[" + BEDS + "," + BEDS + "]",
        "'effectiveDateTime':'2027-01-12T18:00:00.123Z','valueQuantity':{'value':4,'unit':'beds'},'note':[{'text':'Zoë'}]",
        "'effectiveDateTime':'2027-01-12','valueInteger':0,'meta':{'profile':['urn:profile']},'language':'en'",
        "'effectiveDateTime':'2027-01-12T18:00:00Z','identifier':[{'system':'urn:ehr','value':'a|1'},{'system':'urn:ehr','value':'2'}],"
            + "'category':[{'coding':[{'system':'urn:kinds','code':'survey'}]}],'performer':[{'reference':'Organization/elsewhere'}],"
            + "'extension':[{'url':'urn:original','valueReference':{'reference':'Bundle/b/_history/2'}}]",
      })
  void bothWaysLeaveTheSameRows(String elements) {
    assertThat(ReportIndex.of(report(elements))).isPresent();
    Observation direct = store.create(report(elements), Store.newId());
    Observation byDao = report(elements);
    byDao.setId("by-dao");

    assertThat(rows(direct)).isNotEmpty().containsExactlyElementsOf(rows(store.put(byDao)));
    assertThat(rows(store.put(direct.copy())))
        .as("after the same update of each")
        .containsExactlyElementsOf(rows(store.put(byDao.copy())));
    store.put(direct.copy().setStatus(Observation.ObservationStatus.ENTEREDINERROR));
    assertThat(store.search(Observation.class, "status=final&subject=Location/general"))
        .extracting(Observation::getIdPart)
        .containsExactly("by-dao");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'effectivePeriod':{'start':'2027-01-12T18:00:00Z'}",
        "'effectiveDateTime':'2027-01-12T18:00:00Z','identifier':[{'value':'no system'}]",
        "'effectiveDateTime':'2027-01-12T18:00:00Z','meta':{'tag':[{'system':'urn:tags','code':'t'}]}",
        "'effectiveDateTime':'2027-01-12T18:00:00Z','valueCodeableConcept':{'text':'full'}",
      })
  void anythingElseIsLeftToTheDao(String elements) {
    assertThat(ReportIndex.of(report(elements))).isEmpty();
    assertThat(
            store.read(
                Observation.class, store.create(report(elements), Store.newId()).getIdPart()))
        .isPresent();
  }

  @Test
  void reportsThatAreStoredTogetherLeaveTheRowsThatEachLeavesAlone() {
    String at = "'effectiveDateTime':'2027-01-12T18:00:00Z',";
    List<String> elements =
        List.of(
            at + "'identifier':[{'system':'urn:ehr','value':'1'}]",
            at + "'note':[{'text':'A \\\\ and a \\' 😀'}]",
            at + "'component':[" + BEDS + "]");
    List<Observation> together = elements.stream().map(ReportRowsTest::report).toList();
    List<PreparedReport> prepared =
        together.stream()
            .map(
                report ->
                    PreparedReport.of(server.bean(FhirContext.class), report, Store.newId())
                        .orElseThrow())
            .toList();
    String[] ids = prepared.stream().map(report -> report.row().id()).toArray(String[]::new);
    server
        .bean(JpaStore.class)
        .createAll(
            prepared,
            new Admission(
                "admitted as (select unnest(?::text[]) as observation)",
                List.of((Object) ids),
                row -> {}));

    for (int i = 0; i < elements.size(); i++) {
      Observation byDao = report(elements.get(i));
      byDao.setId("by-dao-" + i);
      assertThat(rows(together.get(i)))
          .isNotEmpty()
          .containsExactlyElementsOf(rows(store.put(byDao)));
    }
  }

  @Test
  void everyIndexedParameterIsAccountedFor() {
    assertThat(StoredTypes.searchParameters("Observation"))
        .containsExactlyInAnyOrder(
            "identifier",
            "subject",
            "code",
            "date",
            "status",
            "category",
            "component-code",
            "value-concept");
  }
}
