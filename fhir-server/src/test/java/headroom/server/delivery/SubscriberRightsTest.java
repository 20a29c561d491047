package headroom.server.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.Audience;
import headroom.profiles.subscription.Topic;
import headroom.server.Client;
import headroom.terminology.Canonical;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Subscription.SubscriptionStatus;
import org.junit.jupiter.api.Test;

class SubscriberRightsTest extends DeliveryFixture {
  private final Client admin = server.as("admin");
  private final String login = "hospital-" + UUID.randomUUID();

  /** A copy of Kent's login, which the test is free to change. */
  private Client hospital() {
    jdbc.sql(
            """
            insert into access_login (id, kind, roles, facilities, plans, scopes, proof, credential)
            select ?, kind, roles, facilities, plans, scopes, proof, credential from access_login where id = 'ehr-kent'""")
        .param(login)
        .update();
    return Client.signedIn(server.root(), login, server.secret("ehr-kent"));
  }

  private void changeLogin(String assignment) {
    jdbc.sql("update access_login set " + assignment + " where id = ?").param(login).update();
  }

  @Test
  void whatItMayNotReadTakesNoNumber() {
    subscribe(server.as("ehr-kent"), to(Topic.NOTICE));

    store.create(notice("for Miriam", Audience.facility("miriam")));
    store.create(notice("for Kent", Audience.facility("kent")));
    drain();

    assertThat(hook.sofar())
        .singleElement()
        .extracting(Hook.Request::heard)
        .satisfies(
            heard -> {
              assertThat(heard.numbers()).containsExactly(1L);
              assertThat(heard.texts()).containsExactly("for Kent");
            });
  }

  @Test
  void aRightLostWhileAnEventWaitsIsLostAtSendingAndInEvents() {
    String id = subscribe(hospital(), to(Topic.NOTICE));
    hook.goDown();
    store.create(notice("for Kent", Audience.facility("kent")));
    drain();

    changeLogin("facilities = '{miriam}'");
    drain();
    hook.comeUp();
    elapse(Duration.ofMinutes(1));
    drain();

    assertThat(hook.sofar())
        .singleElement()
        .satisfies(
            sent -> {
              assertThat(sent.heard().numbers()).containsExactly(1L);
              assertThat(sent.body()).doesNotContain("Communication");
            });
    assertThat(admin.get("Subscription/" + id + "/$events").ok().body())
        .contains("event-number")
        .doesNotContain("Communication");
  }

  @Test
  void aRevokedOwnerGetsNothing() {
    String id = subscribe(hospital(), with(to(Topic.NOTICE), "heartbeat-period", 600));

    changeLogin("revoked = true");
    announce("words");
    elapse(Duration.ofMinutes(10));
    drain();

    assertThat(hook.sofar()).isEmpty();
    assertThat(admin.read(Subscription.class, id).getStatus()).isEqualTo(SubscriptionStatus.ERROR);
    assertThat(admin.read(Subscription.class, id).getError()).contains("revoked");
  }

  @Test
  void anOwnerWhoIsRevokedAndAddedAgainMissesNothing() throws InterruptedException {
    Client owner = hospital();
    String id = subscribe(owner, to(Topic.NOTICE));
    changeLogin("revoked = true");
    announce("meanwhile");
    drain();
    assertThat(hook.sofar()).isEmpty();

    changeLogin("revoked = false");
    admin
        .put(
            "Subscription/" + id,
            admin.read(Subscription.class, id).setStatus(SubscriptionStatus.REQUESTED))
        .ok();

    hook.next();
    assertThat(hook.next().heard().texts()).containsExactly("meanwhile");
  }

  @Test
  void othersCannotSeeOrChangeASubscription() {
    String id = subscribe(to(Topic.NOTICE));
    Client other = server.as("ehr-kent");

    assertThat(other.search(Subscription.class, "")).isEmpty();
    assertThat(other.get("Subscription/$status").ok().json().path("total").asInt()).isZero();
    other.get("Subscription/" + id + "/$status").expect(404);
    other.get("Subscription/" + id + "/$events").expect(404);
    other.put("Subscription/" + id, read(id).setStatus(SubscriptionStatus.OFF)).expect(403);
    other.delete("Subscription/" + id).expect(403);
    assertThat(read(id).getStatus()).isEqualTo(SubscriptionStatus.ACTIVE);
  }

  @Test
  void secretsAreShownToNobodyAndSurviveAnUpdate() throws Exception {
    Subscription request = to(Topic.NOTICE);
    request
        .getChannel()
        .addHeader("Authorization: Bearer hush")
        .addExtension(Canonical.structure("signing-secret"), new StringType("hush-hush-hush-hush"));
    String id = subscribe(request);

    exchange.put("Subscription/" + id, read(id).setReason("Another reason")).expect(200);
    announce("words");

    Hook.Request sent = hook.next();
    assertThat(sent.heard().value("type")).as("no new handshake").isEqualTo("event-notification");
    assertThat(sent.headers().get("Authorization")).containsExactly("Bearer hush");
    assertThat(sent.headers().getFirst("Headroom-Signature")).matches("t=\\d+,v1=[0-9a-f]{64}");
    for (String path :
        List.of(
            "Subscription/" + id,
            "Subscription/" + id + "/_history",
            "Subscription",
            "Subscription/$delivery",
            "AuditEvent")) {
      assertThat(admin.get(path).ok().body()).doesNotContain("hush");
    }
    Subscription diverted = read(id);
    diverted.getChannel().setEndpoint(hook.url() + "/admins-own");
    assertThat(admin.put("Subscription/" + id, diverted).expect(422).problem())
        .contains("give the value of Authorization");
  }

  @Test
  void aSubscriptionThatCouldNeverWorkIsRefused() {
    assertThat(
            exchange
                .post("Subscription", to(Topic.NOTICE).setEnd(Date.from(Instant.EPOCH)))
                .expect(422)
                .problem())
        .contains("Subscription.end");
    assertThat(
            exchange
                .post("Subscription", to(Topic.NOTICE).setStatus(SubscriptionStatus.ERROR))
                .expect(422)
                .problem())
        .contains("Subscription.status");
    assertThat(exchange.search(Subscription.class, "")).isEmpty();
  }

  @Test
  void aLongEndpointAndAnIdOfItsOwnAreAccepted() throws Exception {
    Subscription request = to(Topic.NOTICE);
    request.setId("my-feed");
    request.getChannel().setEndpoint(hook.url() + "?signature=" + "x".repeat(450));

    exchange.put("Subscription/my-feed", request).expect(201);

    assertThat(hook.next().target()).hasSize("/hook?signature=".length() + 450);
  }
}
