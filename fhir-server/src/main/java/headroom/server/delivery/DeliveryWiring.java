package headroom.server.delivery;

import headroom.server.access.Access;
import headroom.server.database.Database;
import headroom.server.login.Login;
import headroom.server.login.Logins;
import headroom.server.rest.BaseUrl;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.delivery.Backoff;
import headroom.subscriptions.delivery.Courier;
import headroom.subscriptions.delivery.Numbering;
import headroom.subscriptions.delivery.Places;
import headroom.subscriptions.delivery.Progress;
import headroom.subscriptions.delivery.Readers;
import headroom.subscriptions.delivery.Replay;
import headroom.subscriptions.delivery.RestHook;
import headroom.subscriptions.delivery.Subscribers;
import headroom.subscriptions.delivery.Turns;
import headroom.subscriptions.events.Commits;
import headroom.subscriptions.events.EventLog;
import headroom.subscriptions.events.Outbox;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Resource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Puts together the event log and delivery, which know nothing of Spring's container. */
@Configuration(proxyBeanMethods = false)
@Import({
  EventLog.class,
  Outbox.class,
  Places.class,
  Progress.class,
  Replay.class,
  RestHook.class,
  Subscribers.class,
  Turns.class
})
class DeliveryWiring {
  @Bean
  Commits commits(Database database) {
    return new Commits(database.dataSource());
  }

  @Bean
  Readers readers(Logins logins, Access access) {
    return id -> logins.find(id).map(owner -> reading(access, owner));
  }

  @Bean
  Backoff backoff(DeliverySettings settings) {
    return new Backoff(settings.retryFor());
  }

  @Bean
  Numbering numbering(
      EventLog log,
      Subscribers subscribers,
      Places places,
      Logins logins,
      Access access,
      Criteria criteria) {
    // A revoked login may be added again, and must then find every event that it missed.
    Readers lastRights =
        id ->
            logins
                .find(id)
                .or(() -> logins.all().stream().filter(login -> login.id().equals(id)).findFirst())
                .map(owner -> reading(access, owner));
    return new Numbering(log, subscribers, places, lastRights, criteria::matches);
  }

  @Bean
  Courier courier(
      Transactions transactions,
      Numbering numbering,
      Turns turns,
      Channels channels,
      Sockets sockets,
      BaseUrl baseUrl) {
    return new Courier(transactions, numbering, turns, channels, sockets::connected, baseUrl::fhir);
  }

  private static Predicate<Resource> reading(Access access, Login owner) {
    return resource -> access.mayRead(owner.caller(), resource);
  }
}
