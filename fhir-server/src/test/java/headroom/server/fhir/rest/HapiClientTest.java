package headroom.server.fhir.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.rest.api.EncodingEnum;
import ca.uhn.fhir.rest.api.MethodOutcome;
import ca.uhn.fhir.rest.api.SearchStyleEnum;
import ca.uhn.fhir.rest.client.apache.GZipContentInterceptor;
import ca.uhn.fhir.rest.client.api.IGenericClient;
import ca.uhn.fhir.rest.client.interceptor.BearerTokenAuthInterceptor;
import ca.uhn.fhir.rest.server.exceptions.ForbiddenOperationException;
import ca.uhn.fhir.rest.server.exceptions.PreconditionFailedException;
import headroom.server.Client;
import headroom.server.Declare;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.capacity.intake.Beds;
import java.util.ArrayList;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * HAPI's generic client does a hospital's and an exchange's work, in both formats, with gzip on.
 */
class HapiClientTest {
  private static final TestServer SERVER = TestServer.shared();
  private static final FhirContext FHIR = FhirContext.forR4();
  private static final String COUNTS = "https://hospital.example/bed-counts";

  @BeforeEach
  void loadPlan() {
    SERVER.reset(TestServer.START, "rhode-island");
  }

  @ParameterizedTest
  @EnumSource(names = {"JSON", "XML"})
  void aHospitalSendsAndCorrectsCounts(EncodingEnum encoding) {
    IGenericClient kent = signIn("ehr-kent", encoding);
    var same = Observation.IDENTIFIER.exactly().systemAndIdentifier(COUNTS, "one");
    MethodOutcome first =
        kent.create().resource(report("one", 3)).conditional().where(same).execute();
    assertThat(first.getCreated()).isTrue();
    assertThat(kent.create().resource(report("one", 3)).conditional().where(same).execute().getId())
        .isEqualTo(first.getId());

    assertThat(
            kent.update()
                .resource(report("one", 4))
                .conditional()
                .where(same)
                .execute()
                .getId()
                .getVersionIdPart())
        .isEqualTo("2");
    kent.patch()
        .withBody("[{\"op\":\"replace\",\"path\":\"/component/0/valueInteger\",\"value\":5}]")
        .conditional(Observation.class)
        .where(same)
        .execute();
    Observation stored =
        kent.read().resource(Observation.class).withId(first.getId().getIdPart()).execute();
    assertThat(stored.getComponentFirstRep().getValueIntegerType().getValue()).isEqualTo(5);
    assertThat(
            kent.history()
                .onInstance(first.getId().toUnqualifiedVersionless())
                .returnBundle(Bundle.class)
                .execute()
                .getEntry())
        .hasSize(3);
    assertThatThrownBy(() -> kent.update().resource(stored).withId(first.getId()).execute())
        .isInstanceOf(PreconditionFailedException.class);

    assertThat(
            kent.transaction()
                .withResources(List.of(report("two", 6), report("three", 7)))
                .execute())
        .hasSize(2);
    assertThat(
            kent.search()
                .forResource(Observation.class)
                .where(Observation.IDENTIFIER.hasSystemWithAnyCode(COUNTS))
                .usingStyle(SearchStyleEnum.POST)
                .returnBundle(Bundle.class)
                .execute()
                .getTotal())
        .isEqualTo(3);
    assertThatThrownBy(
            () ->
                kent.create()
                    .resource(Beds.report("miriam", Beds.NOON, "ed-available", 1))
                    .execute())
        .isInstanceOf(ForbiddenOperationException.class);
  }

  @ParameterizedTest
  @EnumSource(names = {"JSON", "XML"})
  void anExchangeReadsTheRegion(EncodingEnum encoding) {
    IGenericClient kent = signIn("ehr-kent", encoding);
    kent.create().resource(Declare.diverting("kent")).execute();
    kent.create().resource(report("one", 3)).execute();
    IGenericClient exchange = signIn("exchange", encoding);

    List<String> seen = new ArrayList<>();
    Bundle page =
        exchange
            .search()
            .byUrl("Location?group=north,south")
            .count(4)
            .sort()
            .ascending(Location.NAME)
            .returnBundle(Bundle.class)
            .execute();
    while (page != null) {
      page.getEntry().forEach(entry -> seen.add(entry.getResource().getIdPart()));
      page = page.getLink("next") == null ? null : exchange.loadPage().next(page).execute();
    }
    assertThat(seen).hasSize(10).doesNotHaveDuplicates();
    assertThat(
            exchange
                .search()
                .byUrl("Location?ed-status=diverting")
                .include(Location.INCLUDE_ORGANIZATION)
                .returnBundle(Bundle.class)
                .execute()
                .getEntry())
        .extracting(
            entry -> entry.getResource().getIdElement().toUnqualifiedVersionless().getValue())
        .containsExactly("Location/kent", "Organization/kent");

    Parameters capacity =
        exchange
            .operation()
            .onType(Location.class)
            .named("$capacity")
            .withParameter(Parameters.class, "at", new DateTimeType(TestServer.START))
            .andParameter("facility", new StringType("kent"))
            .execute();
    assertThat(Client.json(capacity)).contains("ed-available", "diverting");
  }

  private static IGenericClient signIn(String login, EncodingEnum encoding) {
    IGenericClient client = FHIR.newRestfulGenericClient(SERVER.root() + "/fhir");
    client.setEncoding(encoding);
    client.setPrettyPrint(true);
    client.registerInterceptor(new GZipContentInterceptor());
    String endpoint =
        client
            .capabilities()
            .ofType(CapabilityStatement.class)
            .execute()
            .getRestFirstRep()
            .getSecurity()
            .getExtensionByUrl(
                "http://fhir-registry.smarthealthit.org/StructureDefinition/oauth-uris")
            .getExtensionString("token");
    Reply granted =
        SERVER
            .anonymous()
            .send(
                "POST",
                endpoint,
                "application/x-www-form-urlencoded",
                "grant_type=client_credentials&client_id="
                    + login
                    + "&client_secret="
                    + SERVER.secret(login));
    client.registerInterceptor(
        new BearerTokenAuthInterceptor(granted.ok().json().path("access_token").asText()));
    return client;
  }

  private static Observation report(String identifier, int free) {
    Observation report = Beds.report("kent", Beds.NOON, "ed-available", free);
    report.addIdentifier().setSystem(COUNTS).setValue(identifier);
    return report;
  }
}
