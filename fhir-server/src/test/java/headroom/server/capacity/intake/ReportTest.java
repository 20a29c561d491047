package headroom.server.capacity.intake;

import static headroom.server.capacity.intake.Beds.NOON;
import static headroom.server.capacity.intake.Beds.counts;
import static headroom.server.capacity.intake.Beds.csv;
import static headroom.server.capacity.intake.Beds.register;
import static headroom.server.capacity.intake.Beds.report;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.capacity.CapacityProfile;
import headroom.profiles.capacity.CapacityReport;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.Systems;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Identifier;
import org.hl7.fhir.r4.model.IntegerType;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  private static final String EARLIER = "2027-01-12T16:00:00Z";
  private static final String WITHDRAW =
      "[{\"op\":\"replace\",\"path\":\"/status\",\"value\":\"entered-in-error\"}]";

  private final TestServer server = TestServer.shared();
  private Client sender;

  @BeforeEach
  void twoFacilities() {
    server.reset(TestServer.START);
    register(server, "north", Systems.CCN, "010001");
    register(server, "south");
    sender = server.as("health-department");
  }

  @Test
  void theNextAnswerShowsAReportInEitherFormat() {
    Observation report = report("north", NOON, "ed-available", 3, "AdultICUUnoccupied", 1);
    report.setSubject(
        new Reference().setIdentifier(new Identifier().setSystem(Systems.CCN).setValue("010001")));
    report.getComponent().get(1).setValue(new Quantity().setValue(new BigDecimal("1.0")));
    String xml = FhirContext.forR4Cached().newXmlParser().encodeResourceToString(report);

    sender.send("POST", "Observation", "application/fhir+xml", xml).expect(201);

    assertThat(counts(server, "")).containsExactly("north ed-available=3", "north 112574-9=1");
    assertThat(sender.search(Observation.class, "subject=Location/north&component-code=112574-9"))
        .hasSize(1);
  }

  @Test
  void aTransactionOfSingleFiguresMayShareAnIdentifier() {
    var transaction = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    for (var component : report("north", NOON, "ed-available", 3, "ed-holding", 9).getComponent()) {
      Observation single =
          identified(report("north", NOON))
              .setCode(component.getCode())
              .setValue(component.getValue());
      transaction
          .addEntry()
          .setResource(single)
          .getRequest()
          .setMethod(Bundle.HTTPVerb.POST)
          .setUrl("Observation");
    }

    sender.post("", transaction).expect(200);
    sender.post("", transaction).expect(200);

    assertThat(counts(server, "")).containsExactly("north ed-available=3", "north ed-holding=9");
    assertThat(sender.search(Observation.class, "")).hasSize(2);
  }

  @Test
  void aLateReportIsHistoryAndATieGoesToTheLater() {
    post(report("north", NOON, "ed-available", 3));
    Reply late =
        sender.post("Observation", report("north", EARLIER, "ed-available", 9, "ed-holding", 2));

    assertThat(late.header("Warning")).contains("history only: ed-available");
    assertThat(counts(server, "")).containsExactly("north ed-available=3", "north ed-holding=2");
    assertThat(counts(server, "at=" + EARLIER))
        .containsExactly("north ed-available=9", "north ed-holding=2");

    post(report("north", NOON, "ed-available", 4));
    assertThat(counts(server, "figure=ed-available")).containsExactly("north ed-available=4");
  }

  @Test
  void aWithdrawnReportFallsBackToTheOneBefore() {
    String first = post(report("north", EARLIER, "ed-available", 9));
    String second = post(report("north", NOON, "ed-available", 3, "ed-holding", 2));

    sender.patch("Observation/" + second, WITHDRAW).expect(200);
    assertThat(counts(server, "")).containsExactly("north ed-available=9");

    sender
        .put(
            "Observation/" + first,
            sender.read(Observation.class, first).setStatus(ObservationStatus.ENTEREDINERROR))
        .expect(200);
    assertThat(counts(server, "")).isEmpty();
    sender.delete("Observation/" + first).expect(405);
  }

  @Test
  void aCorrectionKeepsItsFacilityAndKind() {
    String id = post(report("north", NOON, "ed-available", 3));
    Observation stored = sender.read(Observation.class, id);
    Observation single =
        stored
            .copy()
            .setCode(stored.getComponentFirstRep().getCode())
            .setValue(new IntegerType(1))
            .setComponent(null);

    assertThat(
            sender
                .put("Observation/" + id, stored.copy().setSubject(new Reference("Location/south")))
                .expect(422)
                .problem())
        .contains("Observation.subject");
    assertThat(sender.put("Observation/" + id, single).expect(422).problem())
        .contains("Observation.code");
    assertThat(counts(server, "")).containsExactly("north ed-available=3");
  }

  @Test
  void theLatestCountsAlwaysFollowFromTheReportsThatStand() {
    var random = new Random(7);
    Map<String, Observation> received = new LinkedHashMap<>();
    for (int step = 0; step < 50; step++) {
      List<String> figures = new ArrayList<>(List.of("ed-available", "ed-holding", "ed-waiting"));
      Collections.shuffle(figures, random);
      Observation report =
          report(
              "north",
              "2027-01-12T1%d:00:00Z".formatted(random.nextInt(4)),
              figures.get(0),
              step,
              figures.get(1),
              step);
      if (received.isEmpty() || random.nextInt(3) == 0) {
        received.put(post(report), report);
      } else {
        String id = List.copyOf(received.keySet()).get(random.nextInt(received.size()));
        // A withdrawn report loses its place in the order of receipt.
        if (received.get(id).getStatus() == ObservationStatus.ENTEREDINERROR) {
          received.remove(id);
        }
        report
            .setStatus(
                random.nextBoolean()
                    ? ObservationStatus.ENTEREDINERROR
                    : ObservationStatus.CORRECTED)
            .setId(id);
        sender.put("Observation/" + id, report).expect(200);
        received.put(id, report);
      }

      Map<String, String> expected = new HashMap<>();
      received.values().stream()
          .filter(each -> each.getStatus() != ObservationStatus.ENTEREDINERROR)
          .map(CapacityProfile::read)
          .sorted(Comparator.comparing(CapacityReport::at))
          .forEach(
              each ->
                  each.counts()
                      .forEach(
                          (figure, count) ->
                              expected.put(figure.code(), "north " + figure.code() + "=" + count)));
      assertThat(counts(server, "")).containsExactlyInAnyOrderElementsOf(expected.values());
      assertThat(counts(server, "at=" + NOON))
          .containsExactlyInAnyOrderElementsOf(expected.values());
    }
  }

  @Test
  void concurrentResendsAreStoredOnce() {
    String report = Client.json(identified(report("north", NOON, "ed-available", 3)));
    ExecutorService threads = Executors.newFixedThreadPool(6);
    List<CompletableFuture<Reply>> sent =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> sender.post("Observation", report), threads))
            .toList();
    List<Reply> replies = sent.stream().map(CompletableFuture::join).toList();
    threads.shutdown();

    assertThat(replies).map(Reply::status).containsExactlyInAnyOrder(201, 200, 200, 200, 200, 200);
    assertThat(replies).map(Reply::id).containsOnly(replies.get(0).id());
    assertThat(sender.search(Observation.class, "")).hasSize(1);
  }

  @Test
  void anIdentifierStandsForOneReportOfOneFacility() {
    Observation report = identified(report("north", NOON, "ed-available", 3));
    String id = post(report);

    assertThat(
            sender
                .post("Observation", identified(report("north", NOON, "ed-available", 4)))
                .expect(409)
                .problem())
        .contains(id);
    post(identified(report("south", NOON, "ed-available", 5)));
    sender.patch("Observation/" + id, WITHDRAW).expect(200);
    sender.post("Observation", report).expect(200);
    assertThat(counts(server, "")).containsExactly("south ed-available=5");
  }

  @Test
  void unknownIsNoCount() {
    post(report("north", EARLIER, "ed-available", 9));
    Observation unknown = report("north", NOON, "ed-available", -999, "ed-holding", 0);
    unknown.getComponent().get(1).setValue(null).getDataAbsentReason().setText("not counted");

    Observation stored = sender.read(Observation.class, post(unknown));

    assertThat(stored.getComponent())
        .allMatch(component -> component.hasDataAbsentReason() && !component.hasValue());
    assertThat(counts(server, "")).containsExactly("north ed-available=9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"valueInteger\":3|\"valueInteger\":-1|component[0].value",
        "\"valueInteger\":3|\"valueInteger\":2.5|valueInteger",
        "\"valueInteger\":3|\"valueQuantity\":{\"value\":2.5}|component[0].value",
        "\"valueInteger\":3|\"valueQuantity\":{\"value\":2,\"comparator\":\">\"}|comparator",
        "\"valueInteger\":3|\"valueString\":\"3\"|component[0].value",
        ",\"valueInteger\":3|''|component[0].value",
        "ed-holding|ed-available|component[1].code",
        "ed-holding|sofas|component[1].code",
        "capacity-report|heart-rate|Observation.code",
        "Location/north|Location/nowhere|Observation.subject",
        "17:00:00Z|18:06:00Z|Observation.effective",
        "T17:00:00Z|''|Observation.effective",
        "final|registered|Observation.status"
      })
  void aBadReportNamesTheFieldAndStoresNothing(String good, String bad, String field) {
    String json = Client.json(report("north", NOON, "ed-available", 3, "ed-holding", 1));

    Reply reply = sender.post("Observation", json.replace(good, bad));

    assertThat(reply.status()).isIn(400, 422);
    assertThat(reply.problem()).contains(field);
    assertThat(sender.search(Observation.class, "")).isEmpty();
  }

  @Test
  void aClockMayRunALittleAhead() {
    post(report("north", "2027-01-12T18:04:00Z", "ed-available", 3));

    assertThat(
            csv(
                sender.get("Location/$capacity?_format=csv&facility=north"),
                "value",
                "age_seconds"))
        .containsExactly("3 0");
  }

  private String post(Observation report) {
    return sender.post("Observation", report).expect(201).id();
  }

  private static Observation identified(Observation report) {
    return report.addIdentifier(new Identifier().setSystem("urn:example:count").setValue("17"));
  }
}
