package headroom.server.delivery;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.subscription.Interest;
import headroom.profiles.subscription.SubscriptionTerms;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.subscriptions.delivery.ResourcePlaces;
import java.time.Instant;
import org.springframework.stereotype.Component;

/** Refuses, at the start, a subscription that would never hear anything or could not be served. */
@Component
final class SubscriptionCheck {
  private final Access access;
  private final Channels channels;
  private final CriteriaMatcher criteria;
  private final ResourcePlaces places;
  private final int perLogin;

  SubscriptionCheck(
      Access access,
      Channels channels,
      CriteriaMatcher criteria,
      ResourcePlaces places,
      DeliverySettings settings) {
    this.access = access;
    this.channels = channels;
    this.criteria = criteria;
    this.places = places;
    this.perLogin = settings.subscriptionsPerLogin();
  }

  void require(SubscriptionTerms terms, Caller caller) {
    // A token with narrow scopes must not open a feed of what it could not read itself.
    access.require(caller, Action.READ, terms.interest().focus());
    if (terms.interest() instanceof Interest.Topical topical) {
      topical.filters().forEach(places::check);
    } else if (terms.interest() instanceof Interest.Classic classic) {
      criteria.check(classic);
    }
    channels.require(terms.channel());
    if (terms.end() != null && !terms.end().isAfter(Instant.now())) {
      throw new InvalidResourceException(
          "Subscription.end", "it has passed; give a later time, or leave it out");
    }
  }

  void requireRoomFor(Caller caller, int owned) {
    if (owned >= perLogin) {
      throw new InvalidResourceException(
          "Subscription",
          caller.id() + " has " + owned + " subscriptions, which is the limit; delete one first");
    }
  }
}
