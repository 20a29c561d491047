package headroom.server.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import headroom.profiles.subscription.Backport;
import headroom.profiles.subscription.Topic;
import headroom.server.Client;
import headroom.subscriptions.Transactions;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CapabilityStatement;
import org.hl7.fhir.r4.model.Communication;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Subscription.SubscriptionStatus;
import org.junit.jupiter.api.Test;

/** What a subscriber with a healthy receiver sees. */
class NotificationsTest extends DeliveryFixture {
  @Test
  void aHandshakeMakesItActiveAndEventsFollow() throws Exception {
    Subscription request = to(Topic.NOTICE);
    request.getChannel().addHeader("Authorization: Bearer a:b");

    Subscription created =
        exchange.post("Subscription", request).expect(201).resource(Subscription.class);
    Hook.Request greeting = hook.next();
    // Written before the server can have recorded the handshake.
    Communication notice = announce("Türöffner – ✓");
    Heard event = hook.next().heard();

    assertThat(created.getStatus()).isEqualTo(SubscriptionStatus.REQUESTED);
    assertThat(greeting.headers().get("Authorization")).containsExactly("Bearer a:b");
    assertThat(greeting.headers().get("Content-Type")).containsExactly("application/fhir+json");
    assertThat(greeting.heard().value("type")).isEqualTo("handshake");
    assertThat(greeting.heard().value("status")).isEqualTo("requested");
    assertThat(greeting.heard().count()).isZero();
    assertThat(read(created.getIdPart()).getStatus()).isEqualTo(SubscriptionStatus.ACTIVE);
    assertThat(event.bundle().getType()).isEqualTo(Bundle.BundleType.HISTORY);
    assertThat(event.bundle().getEntry())
        .allMatch(entry -> entry.hasRequest() && entry.hasResponse());
    assertThat(event.bundle().getEntryFirstRep().getRequest().getUrl())
        .isEqualTo(server.root() + "/fhir/Subscription/" + created.getIdPart() + "/$status");
    assertThat(event.value("type")).isEqualTo("event-notification");
    assertThat(event.value("topic")).isEqualTo(Topic.NOTICE.url());
    assertThat(event.numbers()).containsExactly(1L);
    assertThat(event.focuses()).containsExactly("Communication/" + notice.getIdPart());
    assertThat(event.texts()).containsExactly("Türöffner – ✓");
  }

  @Test
  void idOnlyNamesTheVersionAndHoldsNoResource() throws Exception {
    Subscription request = content(to(Topic.NOTICE), "id-only");
    request.getChannel().setPayload("application/fhir+xml");
    subscribe(request);

    String id = announce("private words").getIdPart();

    Hook.Request sent = hook.next();
    assertThat(sent.body()).startsWith("<Bundle").doesNotContain("private words");
    assertThat(sent.heard().focuses()).containsExactly("Communication/" + id);
    assertThat(sent.heard().bundle().getEntry().get(1).getResponse().getLocation())
        .endsWith("/Communication/" + id + "/_history/1");
  }

  @Test
  void emptyNamesNothing() throws Exception {
    subscribe(content(to(Topic.NOTICE), "empty"));

    announce("private words");

    Hook.Request sent = hook.next();
    assertThat(sent.heard().numbers()).containsExactly(1L);
    assertThat(sent.body()).doesNotContain("Communication");
  }

  @Test
  void batchesKeepToMaxCountAndCarryTheVersionOfEachEvent() {
    subscribe(with(to(Topic.NOTICE), "max-count", 3));

    server
        .bean(Transactions.class)
        .execute(
            () -> {
              List.of("a", "b", "c").forEach(this::announce);
              Communication notice = announce("d");
              notice.getPayloadFirstRep().setContent(new StringType("d, corrected"));
              store.put(notice);
            });
    drain();

    List<Heard> heard = hook.sofar().stream().map(Hook.Request::heard).toList();
    assertThat(heard)
        .extracting(Heard::texts)
        .containsExactly(List.of("a", "b", "c"), List.of("d"), List.of("d, corrected"));
    assertThat(heard).extracting(Heard::count).containsExactly(3L, 4L, 5L);
    assertThat(heard.get(2).resources(Communication.class).get(0).getMeta().getVersionId())
        .isEqualTo("2");
  }

  @Test
  void heartbeatsGoOnlyIfAskedForAndDoNotCount() {
    String silent = subscribe(to(Topic.MODE));
    subscribe(with(to(Topic.NOTICE), "heartbeat-period", 600));
    announce("one");
    drain();
    hook.sofar();

    elapse(Duration.ofMinutes(10));
    drain();

    assertThat(hook.sofar())
        .singleElement()
        .satisfies(
            beat -> {
              assertThat(beat.body()).doesNotContain("Subscription/" + silent + "/");
              assertThat(beat.heard().value("type")).isEqualTo("heartbeat");
              assertThat(beat.heard().count()).isEqualTo(1);
            });
  }

  @Test
  void itTurnsOffAtItsEnd() {
    String id =
        subscribe(to(Topic.NOTICE).setEnd(Date.from(Instant.now().plus(Duration.ofHours(1)))));
    announce("in time");
    drain();

    elapse(Duration.ofHours(1));
    announce("too late");
    drain();

    assertThat(hook.numbers()).containsExactly(1L);
    assertThat(read(id).getStatus()).isEqualTo(SubscriptionStatus.OFF);
  }

  @Test
  void nothingCountsBeforeItStartsOrWhileItIsOff() {
    subscribe(content(to(Topic.NOTICE), "empty"));
    announce("before");
    String id = subscribe(to(Topic.NOTICE));
    announce("on");
    setStatus(id, SubscriptionStatus.OFF);
    announce("off");
    setStatus(id, SubscriptionStatus.REQUESTED);
    announce("on again");

    assertThat(events(id, "").texts()).containsExactly("on", "on again");
  }

  @Test
  void aDeletedSubscriptionHearsNothing() {
    String id = subscribe(to(Topic.NOTICE));

    exchange.delete("Subscription/" + id).ok();
    announce("unheard");
    drain();

    assertThat(hook.sofar()).isEmpty();
    exchange.get("Subscription/" + id + "/$status").expect(404);
    assertThat(jdbc.sql("select count(*) from event_outbox").query(Integer.class).single())
        .isZero();
  }

  @Test
  void statusAndEventsAnswerForTheRangeAsked() {
    String id = subscribe(to(Topic.NOTICE));
    List.of("a", "b", "c", "d").forEach(this::announce);

    assertThat(status(id).bundle().getType()).isEqualTo(Bundle.BundleType.SEARCHSET);
    assertThat(status(id).value("type")).isEqualTo("query-status");
    assertThat(status(id).count()).isEqualTo(4);
    assertThat(events(id, "eventsSinceNumber=2&eventsUntilNumber=3").texts())
        .containsExactly("b", "c");
    assertThat(events(id, "eventsSinceNumber=4&content=id-only").texts()).isEmpty();
    assertThat(events(id, "eventsSinceNumber=5").numbers()).isEmpty();
    assertThat(events(id, "eventsSinceNumber=9").status().hasParameter("error")).isFalse();
    assertThat(
            exchange
                .get("Subscription/$status?status=active,error&id=" + id)
                .ok()
                .json()
                .path("total")
                .asInt())
        .isEqualTo(1);
    assertThat(exchange.get("Subscription/$status?status=off").ok().json().path("total").asInt())
        .isZero();
    assertThat(
            exchange
                .get("Subscription/" + id + "/$events?eventsSinceNumber=-1")
                .expect(422)
                .problem())
        .contains("eventsSinceNumber");
    assertThat(
            exchange
                .get("Subscription/" + id + "/$events?eventsSinceNumber=3&eventsUntilNumber=2")
                .expect(422)
                .problem())
        .contains("eventsUntilNumber");
  }

  @Test
  void aReplayedEventIsTheOneThatWasPushed() throws Exception {
    String id = subscribe(to(Topic.NOTICE));
    announce("words");

    var pushed = hook.next().heard().status().getParameter("notification-event");
    var replayed = events(id, "").status().getParameter("notification-event");

    assertThat(replayed.equalsDeep(pushed)).isTrue();
  }

  @Test
  void aLongReplayComesInPages() {
    Subscription request = to(Topic.NOTICE);
    request.getChannel().setType(Subscription.SubscriptionChannelType.WEBSOCKET);
    String id = subscribe(request);
    jdbc.sql("insert into event_outbox (resource) select ? from generate_series(1, 1001)")
        .param(Client.json(announce("words")))
        .update();

    Heard first = events(id, "content=empty");
    Heard second = Heard.of(exchange.get(first.bundle().getLink("next").getUrl()).ok().body());

    assertThat(first.numbers()).hasSize(1000).startsWith(1L).endsWith(1000L);
    assertThat(second.numbers()).containsExactly(1001L, 1002L);
    assertThat(second.bundle().getLink("next")).isNull();
  }

  @Test
  void theCapabilityStatementListsTheTopics() {
    var resource =
        server
            .anonymous()
            .get("metadata")
            .ok()
            .resource(CapabilityStatement.class)
            .getRestFirstRep()
            .getResource()
            .stream()
            .filter(each -> each.getType().equals("Subscription"))
            .findFirst()
            .orElseThrow();

    assertThat(resource.hasSupportedProfile(Backport.SUBSCRIPTION)).isTrue();
    assertThat(resource.getExtensionsByUrl(Backport.TOPIC_CANONICAL))
        .extracting(topic -> topic.getValue().primitiveValue().replaceAll(".*/", ""))
        .containsExactly(
            "ed-status",
            "capacity",
            "mode",
            "assignment",
            "transport",
            "placement",
            "incident",
            "notice");
    assertThat(resource.getOperation())
        .extracting(operation -> operation.getDefinition())
        .contains(
            Backport.OPERATION + "status",
            Backport.OPERATION + "events",
            Backport.OPERATION + "get-ws-binding-token");
  }
}
