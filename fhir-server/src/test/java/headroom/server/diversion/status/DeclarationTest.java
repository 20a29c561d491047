package headroom.server.diversion.status;

import static headroom.server.Declare.diverting;
import static headroom.server.Declare.post;
import static headroom.server.Declare.shown;
import static headroom.server.Declare.status;
import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.FhirTimes;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.terminology.EdStatus;
import headroom.terminology.Need;
import headroom.terminology.ObservationCode;
import java.time.Instant;
import java.util.Map;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.Location;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.StringType;
import org.junit.jupiter.api.Test;

class DeclarationTest {
  private static final String IN_ERROR =
      "[{\"op\":\"replace\",\"path\":\"/status\",\"value\":\"entered-in-error\"}]";

  private final TestServer server = TestServer.shared();

  private void rhodeIsland() {
    server.reset(TestServer.START, "rhode-island");
  }

  private static Observation at(Observation declaration, String time) {
    return declaration.setEffective(new DateTimeType(time));
  }

  @Test
  void badDeclarationsNameTheFieldAndStoreNothing() {
    rhodeIsland();
    Map<Observation, String> bad =
        Map.of(
            status("rhode-island", "kent", "diverting"), "authorized-by",
            status("rhode-island", "kent", "busy"), "Observation.valueCodeableConcept",
            status("central-ohio", "kent", "divert"), "Observation.valueCodeableConcept",
            status("rhode-island", "kent", "accepting", "affects", "headache"),
                "Observation.component[0].value",
            status("rhode-island", "kent", "accepting", "reason", "a", "reason", "b"),
                "Observation.component[1]",
            status("rhode-island", "kent", "accepting", "reason", "a\u0000b"), "control character",
            at(diverting("kent"), "2027-01-12T18:06:00Z"), "Observation.effectiveDateTime",
            at(diverting("kent"), "2027-01-12"), "Observation.effectiveDateTime",
            diverting("kent").setStatus(Observation.ObservationStatus.PRELIMINARY),
                "Observation.status",
            diverting("kent").setValue(new StringType("diverting")),
                "Observation.valueCodeableConcept");
    bad.forEach(
        (declaration, field) ->
            assertThat(post(server, declaration).expect(422).problem()).contains(field));
    assertThat(server.as("admin").search(Observation.class, "")).isEmpty();
  }

  @Test
  void aCommonCodeServesWhereItMapsToOneStatus() {
    server.reset(TestServer.START, "central-ohio");
    post(server, status("central-ohio", "grant", "").setValue(EdStatus.DIVERTING.concept()))
        .expect(201);
    assertThat(shown(server, "grant")).isEqualTo("divert/diverting");
    assertThat(
            post(server, status("central-ohio", "grant", "").setValue(EdStatus.ADVISORY.concept()))
                .expect(422)
                .problem())
        .contains("high", "high-star");
  }

  @Test
  void aBackDatedOrOvertakenDeclarationIsHistoryOnly() {
    rhodeIsland();
    Reply old = post(server, at(diverting("kent"), "2027-01-12T17:00:00Z")).expect(201);
    assertThat(old.resource(Observation.class).getNoteFirstRep().getText())
        .contains("history only");
    assertThat(old.header("Warning")).contains("history only");
    assertThat(shown(server, "kent")).isEqualTo("accepting/open");

    post(server, at(diverting("kent"), "2027-01-12T17:59:00Z")).expect(201);
    post(server, at(status("rhode-island", "kent", "accepting"), "2027-01-12T17:58:00Z"))
        .expect(201);
    assertThat(shown(server, "kent")).isEqualTo("diverting/diverting");
  }

  @Test
  void aResendActsOnce() {
    rhodeIsland();
    Observation first = diverting("kent");
    first.addIdentifier().setSystem("urn:ehr").setValue("a,b|1");
    String id = post(server, first).expect(201).id();
    post(server, status("rhode-island", "kent", "accepting")).expect(201);

    assertThat(post(server, first).expect(200).id()).isEqualTo(id);
    assertThat(shown(server, "kent")).isEqualTo("accepting/open");
    post(
            server,
            status("rhode-island", "kent", "internal-disaster")
                .setIdentifier(first.getIdentifier()))
        .expect(409);
    first.addComponent().setCode(ObservationCode.AFFECTS.concept()).setValue(Need.CT.concept());
    post(server, first).expect(409);
  }

  @Test
  void aMistakeFallsBackToTheStatusBeforeIt() {
    server.reset(TestServer.START, "central-ohio");
    Client grant = server.as("ehr-grant");
    String high = post(server, status("central-ohio", "grant", "high")).id();
    String repeated = post(server, status("central-ohio", "grant", "high-star")).id();
    String closed = post(server, status("central-ohio", "grant", "closed")).id();

    grant.patch("Observation/" + repeated, IN_ERROR).expect(200);
    assertThat(shown(server, "grant")).isEqualTo("closed/closed");
    grant
        .put(
            "Observation/" + closed,
            grant
                .read(Observation.class, closed)
                .setStatus(Observation.ObservationStatus.ENTEREDINERROR))
        .expect(200);
    assertThat(shown(server, "grant")).isEqualTo("high/advisory");
    grant.patch("Observation/" + high, IN_ERROR).expect(200);
    assertThat(shown(server, "grant")).isEqualTo("open/open");
  }

  @Test
  void historyCannotBeRewritten() {
    rhodeIsland();
    Client kent = server.as("ehr-kent");
    String id = post(server, diverting("kent")).id();

    assertThat(
            kent.patch(
                    "Observation/" + id,
                    "[{\"op\":\"replace\",\"path\":\"/valueCodeableConcept/coding/0/code\",\"value\":\"accepting\"}]")
                .expect(422)
                .problem())
        .contains("Observation.value");
    server.as("admin").delete("Observation/" + id).expect(405);
    assertThat(
            server
                .as("admin")
                .patch(
                    "Location/kent",
                    "[{\"op\":\"replace\",\"path\":\"/extension/0/valueCode\",\"value\":\"other\"}]")
                .status())
        .isBetween(400, 422);
    Location stripped = server.as("admin").read(Location.class, "kent");
    stripped.getExtension().clear();
    server.as("admin").put("Location/kent", stripped.addAlias("Kent County")).expect(200);
    assertThat(shown(server, "kent")).isEqualTo("diverting/diverting");
  }

  @Test
  void aPlannedOutageBeginsAtItsStartUnlessItIsTakenBack() {
    server.reset(TestServer.START, "central-california");
    Period evening =
        FhirTimes.period(
            Instant.parse("2027-01-13T02:00:00Z"), Instant.parse("2027-01-13T04:00:00Z"));
    post(
            server,
            status("central-california", "ca-north", "closed", "reason", "work-action")
                .setEffective(evening))
        .expect(201);
    String mistaken =
        post(
                server,
                status("central-california", "ca-south", "closed", "reason", "work-action")
                    .setEffective(evening))
            .id();
    assertThat(server.as("dispatch-central-california").search(Communication.class, ""))
        .isNotEmpty();
    server.as("ehr-ca-south").patch("Observation/" + mistaken, IN_ERROR).expect(200);
    assertThat(shown(server, "ca-north")).isEqualTo("open/open");

    server.advanceClock("2027-01-13T02:00:00Z");
    assertThat(shown(server, "ca-north")).isEqualTo("closed/closed");
    assertThat(shown(server, "ca-south")).isEqualTo("open/open");
    server.advanceClock("2027-01-13T04:00:00Z");
    assertThat(shown(server, "ca-north")).isEqualTo("open/open");
  }

  @Test
  void anOutageThatIsRestoredStillEndsOnTime() {
    server.reset(TestServer.START, "central-california");
    Period hour =
        FhirTimes.period(
            Instant.parse("2027-01-12T19:00:00Z"), Instant.parse("2027-01-12T20:00:00Z"));
    post(
            server,
            status("central-california", "ca-north", "closed", "reason", "work-action")
                .setEffective(hour))
        .ok();
    server.advanceClock("2027-01-12T19:10:00Z");
    String mistake = post(server, status("central-california", "ca-north", "open")).id();

    server.as("ehr-ca-north").patch("Observation/" + mistake, IN_ERROR).expect(200);

    assertThat(shown(server, "ca-north")).isEqualTo("closed/closed");
    server.advanceClock("2027-01-12T20:00:00Z");
    assertThat(shown(server, "ca-north")).isEqualTo("open/open");
  }

  @Test
  void aMistakeUnderAnOutageDoesNotOutlastItAndAnOutageThatHasBegunCanBeTakenBack() {
    server.reset(TestServer.START, "central-california");
    Period hour =
        FhirTimes.period(
            Instant.parse("2027-01-12T19:00:00Z"), Instant.parse("2027-01-12T20:00:00Z"));
    Observation closed =
        status("central-california", "ca-north", "closed", "reason", "work-action");
    String mistake = post(server, closed).id();
    String outage = post(server, closed.setEffective(hour)).id();
    server.advanceClock("2027-01-12T19:10:00Z");

    server.as("ehr-ca-north").patch("Observation/" + mistake, IN_ERROR).expect(200);
    assertThat(shown(server, "ca-north")).isEqualTo("closed/closed");
    server.as("ehr-ca-north").patch("Observation/" + outage, IN_ERROR).expect(200);
    assertThat(shown(server, "ca-north")).isEqualTo("open/open");
  }
}
