package headroom.server.fhir.write;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.Together;
import headroom.server.capacity.intake.Beds;
import java.util.List;
import java.util.Map;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Bundle.HTTPVerb;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Organization;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WritePathTest {
  private final TestServer server = TestServer.shared().reset(TestServer.START);
  private final Client admin = server.as("admin");

  private static Location site(String number) {
    return new Location()
        .setName("Site " + number)
        .addIdentifier(new Identifier().setSystem("urn:sites").setValue(number));
  }

  private static Bundle.BundleEntryComponent add(
      Bundle bundle, HTTPVerb method, String url, Resource resource) {
    var entry = bundle.addEntry().setResource(resource);
    entry.getRequest().setMethod(method).setUrl(url);
    return entry;
  }

  @Test
  void concurrentConditionalCreatesMakeOneResource() {
    Client conditional = admin.with("If-None-Exist", "identifier=urn:sites|1");

    List<Reply> replies = Together.run(8, index -> conditional.post("Location", site("1")));

    assertThat(replies).extracting(Reply::status).containsOnly(200, 201).containsOnlyOnce(201);
    assertThat(replies.stream().map(Reply::id).distinct()).hasSize(1);
  }

  @Test
  void concurrentUpdatesAllSucceedAndAStaleVersionDoesNot() {
    List<Reply> replies =
        Together.run(
            8,
            index ->
                admin.put("Location/050001", site("1").setName("Name " + index).setId("050001")));

    assertThat(replies).extracting(Reply::status).containsOnly(200, 201).containsOnlyOnce(201);
    assertThat(admin.get("Location/050001/_history").entries(Location.class)).hasSize(8);
    admin.with("If-Match", "W/\"3\"").put("Location/050001", site("1").setId("050001")).expect(412);
    assertThat(
            admin
                .with("If-Match", "W/\"8\"")
                .put("Location/050001", site("1").setId("050001"))
                .expect(200)
                .header("ETag"))
        .isEqualTo("W/\"9\"");
    assertThat(admin.get("Location/050001/_history/2").ok().resource(Location.class).getName())
        .startsWith("Name");
    admin.get("Location/050001/_history/10").expect(404);
  }

  @Test
  void conditionalUpdatesAndPatchesFindTheirTarget() {
    String id = admin.put("Location?identifier=urn:sites|1", site("1")).expect(201).id();
    assertThat(
            admin
                .put("Location?identifier=urn:sites|1", site("1").setName("Renamed"))
                .expect(200)
                .id())
        .isEqualTo(id);
    admin
        .patch(
            "Location?identifier=urn:sites|1",
            "[{\"op\":\"replace\",\"path\":\"/name\",\"value\":\"Patched\"}]")
        .expect(200);
    assertThat(admin.read(Location.class, id).getName()).isEqualTo("Patched");

    admin.post("Location", site("1")).expect(201);
    admin.put("Location?identifier=urn:sites|1", site("1")).expect(412);
    admin.put("Location?identifier=", site("1")).expect(400);
    admin.patch("Location/" + id, "[{\"op\":\"remove\",\"path\":\"/nothing\"}]").expect(400);
    admin.patch("Location/" + id, "[{\"op\":\"remove\",\"path\":\"/name\"}]").expect(422);
  }

  @Test
  void aTransactionResolvesItsPlaceholdersAndReadsItsOwnWrites() {
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    add(bundle, HTTPVerb.GET, "Location?name=Site", null);
    add(
        bundle,
        HTTPVerb.POST,
        "Location",
        site("1")
            .setManagingOrganization(
                new Reference("urn:uuid:6f1c1d5e-0c1d-4b53-9d7a-6a1f6f0f0001")));
    add(
            bundle,
            HTTPVerb.PUT,
            "Organization?identifier=urn:orgs|9",
            new Organization()
                .setName("Owner")
                .addIdentifier(new Identifier().setSystem("urn:orgs").setValue("9")))
        .setFullUrl("urn:uuid:6f1c1d5e-0c1d-4b53-9d7a-6a1f6f0f0001");

    Bundle response = admin.post("", bundle).expect(200).resource(Bundle.class);

    assertThat(response.getEntry())
        .extracting(entry -> entry.getResponse().getStatus())
        .containsExactly("200 OK", "201 Created", "201 Created");
    assertThat(((Bundle) response.getEntryFirstRep().getResource()).getTotal()).isEqualTo(1);
    assertThat(admin.search(Location.class, "organization.name=Owner")).hasSize(1);
    admin
        .post(
            "Location",
            site("2").setManagingOrganization(new Reference("Organization?identifier=urn:orgs|9")))
        .expect(201);
    assertThat(admin.search(Location.class, "organization.name=Owner")).hasSize(2);
  }

  @Test
  void aConditionFindsOnlyTheReportsOfItsOwnFacility() {
    Client conditional = admin.with("If-None-Exist", "identifier=urn:vendor|42");
    for (String facility : List.of("north", "south")) {
      Beds.register(server, facility);
      Observation report = Beds.report(facility, Beds.NOON, "ed-available", 3);
      report.addIdentifier().setSystem("urn:vendor").setValue("42");

      String id = conditional.post("Observation", report).expect(201).id();
      assertThat(conditional.post("Observation", report).expect(200).id()).isEqualTo(id);
      assertThat(admin.put("Observation?identifier=urn:vendor%7C42", report).expect(200).id())
          .isEqualTo(id);
    }
  }

  @Test
  void aTransactionReportsForTheFacilitiesThatItRegisters() {
    Beds.register(server, "f12");
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    add(bundle, HTTPVerb.POST, "Observation", Beds.report("new", Beds.NOON, "ed-available", 1));
    add(bundle, HTTPVerb.POST, "Observation", Beds.report("f12", Beds.NOON, "ed-holding", 2))
        .setFullUrl("http://ehr.example/fhir/Observation/7");
    add(bundle, HTTPVerb.PUT, "Location/new", site("1").setId("new"));
    add(bundle, HTTPVerb.POST, "Location", site("2"))
        .setFullUrl("http://ehr.example/fhir/Location/f12");

    String theirs =
        admin
            .post("", bundle)
            .expect(200)
            .json()
            .at("/entry/3/response/location")
            .asText()
            .split("/", -1)[1];

    assertThat(Beds.counts(server, ""))
        .containsExactlyInAnyOrder("new ed-available=1", theirs + " ed-holding=2");
  }

  @ParameterizedTest
  @CsvSource({
    "17:00:00Z, 17:00Z, seconds",
    "'\"subject\":{', '\"subject\":{\"identifier\":{\"value\":\"77\"},', Location/south",
    "'\"effectiveDateTime\":\"2027-01-12T17:00:00Z\"', '\"effectivePeriod\":{\"start\":\"2027-01-12T17:00:00Z\",\"end\":\"2027-01-12T16:00:00Z\"}', before it starts"
  })
  void aReportThatIsUnclearAboutItsTimeOrPlaceIsRefused(String good, String bad, String message) {
    Beds.register(server, "north");
    Beds.register(server, "south", "urn:sites", "77");
    String report =
        Client.json(Beds.report("north", Beds.NOON, "ed-available", 3)).replace(good, bad);

    assertThat(admin.post("Observation", report).expect(422).problem()).contains(message);
    assertThat(admin.post("Observation/$validate?mode=create", report).expect(200).body())
        .contains(message);
  }

  @Test
  void aBatchJudgesEachEntryAndATransactionAllOfThem() {
    var bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    add(bundle, HTTPVerb.POST, "Location", site("1"));
    add(bundle, HTTPVerb.POST, "Location", site("2").setName(null));
    add(bundle, HTTPVerb.DELETE, "Location/x", null);
    add(bundle, HTTPVerb.POST, "Patient", null);

    admin.post("", bundle).expect(400);
    assertThat(admin.search(Location.class, "")).isEmpty();
    assertThat(
            admin
                .post("", bundle.setType(Bundle.BundleType.BATCH))
                .expect(200)
                .resource(Bundle.class)
                .getEntry())
        .extracting(entry -> entry.getResponse().getStatus().substring(0, 3))
        .containsExactly("201", "422", "405", "400");
    assertThat(admin.search(Location.class, "")).hasSize(1);
  }

  @Test
  void malformedBodiesNameWhatIsWrong() {
    Map<String, String> bad =
        Map.of(
            "{\"resourceType\":\"Location\",", "JSON",
            "{\"resourceType\":\"Location\",\"nmae\":\"x\"}", "nmae",
            "{\"resourceType\":\"Location\",\"name\":\"x\",\"status\":\"busy\"}", "status",
            "{\"resourceType\":\"Location\",\"name\":\"x\",\"position\":{\"latitude\":91,\"longitude\":0}}",
                "Location.position.latitude",
            "{\"resourceType\":\"Location\",\"name\":\"x\",\"modifierExtension\":[{\"url\":\"urn:x\",\"valueBoolean\":true}]}",
                "modifierExtension",
            "{\"resourceType\":\"Location\",\"name\":\"x\",\"managingOrganization\":{\"reference\":\"Organization/none\"}}",
                "Location.managingOrganization",
            "{\"resourceType\":\"Organization\",\"name\":\"x\"}", "Organization");
    bad.forEach(
        (body, named) -> {
          Reply reply = admin.post("Location", body);
          assertThat(reply.status()).as(body).isIn(400, 422);
          assertThat(reply.problem()).contains(named);
        });
    assertThat(admin.search(Location.class, "")).isEmpty();
    admin.post("Flag", "{\"resourceType\":\"Flag\"}").expect(405);
  }
}
