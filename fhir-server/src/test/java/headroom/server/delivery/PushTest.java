package headroom.server.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jwt.SignedJWT;
import headroom.server.Client;
import headroom.server.Reply;
import headroom.server.TestServer;
import headroom.server.movement.runs.RunFixture;
import headroom.subscriptions.delivery.Subscribers;
import headroom.terminology.Acuity;
import java.util.Base64;
import org.hl7.fhir.r4.model.CommunicationRequest;
import org.junit.jupiter.api.Test;

class PushTest {
  private static final String PLAN = "rhode-island";
  private final TestServer server = TestServer.shared().reset(TestServer.START, PLAN);
  private final Client kent = server.as("ehr-kent");
  private final Client dispatch = server.as("dispatch-" + PLAN);

  private static Reply send(Client client, String method, String path, String device) {
    return client.send(method, "/live/push" + path, "application/json", device);
  }

  private void critical() {
    RunFixture.assignment(
        server.as("ems-" + PLAN),
        RunFixture.near(PLAN, "kent").setPriority(Acuity.CRITICAL.concept()));
  }

  @Test
  void anAlertIsPushedSignedAndWithoutPatientDataToThoseItIsForAndRetried() throws Exception {
    try (var nurse = new PushService();
        var desk = new PushService()) {
      send(kent, "PUT", "", nurse.subscription()).ok();
      send(dispatch, "PUT", "", desk.subscription()).ok();
      nurse.answers.add(503);
      critical();
      String id = kent.search(CommunicationRequest.class, "").get(0).getIdPart();
      PushService.Push push = nurse.next();
      assertThat(push.message())
          .isEqualTo(
              "{\"id\":\"" + id + "\",\"title\":\"Critical patient inbound\",\"insistent\":true}");
      assertThat(push.headers().getFirst("Urgency")).isEqualTo("high");
      assertThat(push.headers().getFirst("Topic")).matches("[\\w-]{1,32}");
      var token =
          SignedJWT.parse(push.headers().getFirst("Authorization").replaceAll("vapid t=|,.*", ""));
      assertThat(
              token.verify(
                  new ECDSAVerifier(
                      nurse.key(
                          Base64.getUrlDecoder()
                              .decode(kent.get("/live/push").json().path("key").asText())))))
          .isTrue();
      assertThat(nurse.next().message()).isEqualTo(push.message());
      assertThat(desk.pushes).isEmpty();
      server.advanceClock("2027-01-12T18:02:00Z");
      assertThat(desk.next().message()).isEqualTo(push.message());
      assertThat(nurse.next().message()).isEqualTo(push.message());
      assertThat(kent.get("Subscription/$status").ok().json().has("entry")).isFalse();
    }
  }

  @Test
  void aDeviceIsItsOwnersAloneAndIsForgottenOnceItsServiceHasDroppedIt() throws Exception {
    try (var nurse = new PushService()) {
      send(kent, "PUT", "", nurse.subscription()).ok();
      send(dispatch, "DELETE", "", nurse.subscription()).ok();
      send(dispatch, "POST", "/test", nurse.subscription()).expect(404);
      send(kent, "POST", "/test", nurse.subscription()).ok();
      assertThat(nurse.next().message()).contains("Test alert");
      nurse.answers.add(410);
      critical();
      await().untilAsserted(() -> assertThat(server.bean(Subscribers.class).all()).isEmpty());
    }
  }

  @Test
  void anUnusableDeviceIsRefused() throws Exception {
    try (var nurse = new PushService()) {
      assertThat(send(kent, "PUT", "", "{}").expect(400).problem()).startsWith("endpoint");
      assertThat(
              send(
                      kent,
                      "PUT",
                      "",
                      nurse.subscription().replace("\"p256dh\": \"B", "\"p256dh\": \""))
                  .expect(400)
                  .problem())
          .startsWith("keys");
      // The same service, spelt in a way that the allow-list does not know.
      assertThat(
              send(kent, "PUT", "", nurse.subscription().replace("127.0.0.1", "[::ffff:127.0.0.1]"))
                  .expect(422)
                  .problem())
          .contains("--allow-endpoint");
      assertThat(server.bean(Subscribers.class).all()).isEmpty();
    }
  }
}
