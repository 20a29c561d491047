package headroom.server.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import headroom.profiles.Audience;
import headroom.profiles.PlanMark;
import headroom.profiles.subscription.Topic;
import headroom.server.Client;
import headroom.server.TestServer;
import headroom.subscriptions.Store;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.delivery.Courier;
import headroom.subscriptions.delivery.Subscribers;
import java.time.Duration;
import java.util.List;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.PositiveIntType;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.hl7.fhir.r4.model.Subscription.SubscriptionStatus;
import org.hl7.fhir.r4.model.UnsignedIntType;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.springframework.jdbc.core.simple.JdbcClient;

/** A receiver for each test, and ways to subscribe, to cause events and to step the queue. */
abstract class DeliveryFixture {
  static final String BACKPORT =
      "http://hl7.org/fhir/uv/subscriptions-backport/StructureDefinition/backport-";

  final TestServer server = TestServer.shared();
  final Client exchange = server.as("exchange");
  final Store store = server.bean(Store.class);
  final JdbcClient jdbc = server.bean(JdbcClient.class);
  final Hook hook = new Hook();

  @BeforeAll
  static void loadPlans() {
    TestServer.shared().reset(TestServer.START, "rhode-island", "central-ohio");
  }

  @AfterEach
  void unsubscribe() {
    server
        .bean(Subscribers.class)
        .all()
        .forEach(subscriber -> server.as("admin").delete("Subscription/" + subscriber.id()).ok());
    hook.close();
    drain();
  }

  /** A request for the topic's whole resources, to the test's receiver. */
  Subscription to(Topic topic, String... filters) {
    Subscription subscription = classic(topic.url());
    for (String filter : filters) {
      subscription
          .getCriteriaElement()
          .addExtension(BACKPORT + "filter-criteria", new StringType(filter));
    }
    return content(subscription, "full-resource");
  }

  Subscription classic(String criteria) {
    var subscription =
        new Subscription()
            .setStatus(SubscriptionStatus.REQUESTED)
            .setReason("Testing")
            .setCriteria(criteria);
    subscription.getChannel().setType(SubscriptionChannelType.RESTHOOK).setEndpoint(hook.url());
    return subscription;
  }

  static Subscription content(Subscription subscription, String content) {
    subscription
        .getChannel()
        .setPayload("application/fhir+json")
        .getPayloadElement()
        .getExtension()
        .clear();
    subscription
        .getChannel()
        .getPayloadElement()
        .addExtension(BACKPORT + "payload-content", new CodeType(content));
    return subscription;
  }

  static Subscription with(Subscription subscription, String extension, int value) {
    subscription
        .getChannel()
        .addExtension(
            BACKPORT + extension,
            extension.equals("max-count")
                ? new PositiveIntType(value)
                : new UnsignedIntType(value));
    return subscription;
  }

  String subscribe(Subscription subscription) {
    return subscribe(exchange, subscription);
  }

  /** Returns the id of the subscription once it is active, and drops its handshake. */
  String subscribe(Client owner, Subscription subscription) {
    String id = owner.post("Subscription", subscription).expect(201).id();
    drain();
    assertThat(owner.read(Subscription.class, id).getStatus()).isEqualTo(SubscriptionStatus.ACTIVE);
    hook.sofar();
    return id;
  }

  Subscription read(String id) {
    return exchange.read(Subscription.class, id);
  }

  void setStatus(String id, SubscriptionStatus status) {
    exchange.put("Subscription/" + id, read(id).setStatus(status)).expect(200);
  }

  Heard events(String id, String query) {
    return Heard.of(exchange.get("Subscription/" + id + "/$events?" + query).ok().body());
  }

  Heard status(String id) {
    return Heard.of(exchange.get("Subscription/" + id + "/$status").ok().body());
  }

  /** Stores a notice for everyone: the simplest event, since no rule reacts to it. */
  Communication announce(String text) {
    return store.create(notice(text, Audience.EVERYONE));
  }

  static Communication notice(String text, String audience) {
    var notice = new Communication().setStatus(Communication.CommunicationStatus.COMPLETED);
    notice.addPayload().setContent(new StringType(text));
    PlanMark.set(notice, "rhode-island");
    Audience.set(notice, List.of(audience));
    return notice;
  }

  /** Steps the queue until nothing is due and nothing is under way. */
  void drain() {
    drain(server);
  }

  static void drain(TestServer node) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .until(() -> node.bean(Courier.class).step() == 0);
  }

  /** Makes everything that delivery has recorded older, as if the time had passed. */
  void elapse(Duration time) {
    server
        .bean(Transactions.class)
        .execute(
            () -> {
              server.bean(Subscribers.class).lock();
              jdbc.sql(
                      """
              with past as (select make_interval(secs => ?) as span),
              events as (update event set occurred = occurred - span from past),
              tokens as (update binding_token set expires = expires - span from past)
              update subscription set sent_at = sent_at - span, failing_since = failing_since - span,
                retry_at = retry_at - span, ends = ends - span from past""")
                  .param(time.toSeconds())
                  .update();
            });
  }
}
