package headroom.server.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.subscription.Topic;
import java.time.Duration;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Subscription;
import org.junit.jupiter.api.Test;

class WebsocketTest extends DeliveryFixture {
  private String subscribeBySocket(Subscription request) {
    request.getChannel().setType(Subscription.SubscriptionChannelType.WEBSOCKET).setEndpoint(null);
    return subscribe(request);
  }

  private Parameters token(String id) {
    return exchange
        .post("Subscription/" + id + "/$get-ws-binding-token", new Parameters())
        .ok()
        .resource(Parameters.class);
  }

  @Test
  void aSocketGetsAHandshakeThenWhatItMissedThenWhatFollows() throws Exception {
    String id = subscribeBySocket(to(Topic.NOTICE));
    announce("while away");

    try (var socket = Socket.bound(token(id))) {
      assertThat(Heard.of(socket.next()).value("type")).isEqualTo("handshake");
      assertThat(Heard.of(socket.next()).texts()).containsExactly("while away");
      announce("live");
      assertThat(Heard.of(socket.next()).numbers()).containsExactly(2L);
    }
  }

  @Test
  void oneTokenBindsSeveralAndClassicCriteriaGetPings() throws Exception {
    String classic = subscribeBySocket(classic("Communication"));
    subscribeBySocket(to(Topic.MODE));

    try (var socket =
        Socket.bound(
            exchange.get("Subscription/$get-ws-binding-token").ok().resource(Parameters.class))) {
      assertThat(new String[] {socket.next(), socket.next()})
          .contains("bound " + classic)
          .anyMatch(text -> text.contains(Topic.MODE.url()));
      announce("words");
      assertThat(socket.next()).isEqualTo("ping " + classic);
    }
  }

  @Test
  void aSocketIsClosedWhenAnotherTakesItsSubscription() throws Exception {
    String id = subscribeBySocket(to(Topic.NOTICE));
    try (var first = Socket.bound(token(id))) {
      first.next();

      try (var second = Socket.bound(token(id))) {
        second.next();
        announce("words");

        assertThat(Heard.of(second.next()).texts()).containsExactly("words");
        assertThat(first.next()).startsWith("closed 1008");
      }
    }
  }

  @Test
  void anExpiredTokenBindsNothing() throws Exception {
    Parameters token = token(subscribeBySocket(to(Topic.NOTICE)));
    elapse(Duration.ofMinutes(5));

    try (var socket = Socket.bound(token)) {
      assertThat(socket.next()).startsWith("closed 1008").contains("fresh token");
    }
  }

  @Test
  void tokensAreOnlyForTheOwnersWebsockets() {
    String socket = subscribeBySocket(to(Topic.NOTICE));
    String restHook = subscribe(to(Topic.NOTICE));

    exchange.get("Subscription/" + restHook + "/$get-ws-binding-token").expect(422);
    server.as("ehr-kent").get("Subscription/" + socket + "/$get-ws-binding-token").expect(404);
    server.as("admin").get("Subscription/$get-ws-binding-token?id=" + socket).expect(422);
  }
}
