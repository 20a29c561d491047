package headroom.server.delivery;

import headroom.profiles.Invalid;
import headroom.profiles.subscription.Interest;
import headroom.profiles.subscription.Terms;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.subscriptions.delivery.Places;
import java.time.Instant;
import org.springframework.stereotype.Component;

/** Refuses, at the start, a subscription that would never hear anything or could not be served. */
@Component
final class Admission {
  private final Access access;
  private final Channels channels;
  private final Criteria criteria;
  private final Places places;
  private final int perLogin;

  Admission(
      Access access,
      Channels channels,
      Criteria criteria,
      Places places,
      DeliverySettings settings) {
    this.access = access;
    this.channels = channels;
    this.criteria = criteria;
    this.places = places;
    this.perLogin = settings.subscriptionsPerLogin();
  }

  void require(Terms terms, Caller caller) {
    // A token with narrow scopes must not open a feed of what it could not read itself.
    access.require(caller, Action.READ, terms.interest().focus());
    if (terms.interest() instanceof Interest.Topical topical) {
      topical.filters().forEach(places::check);
    } else if (terms.interest() instanceof Interest.Classic classic) {
      criteria.check(classic);
    }
    channels.require(terms.channel());
    if (terms.end() != null && !terms.end().isAfter(Instant.now())) {
      throw new Invalid("Subscription.end", "it has passed; give a later time, or leave it out");
    }
  }

  void requireRoomFor(Caller caller, int owned) {
    if (owned >= perLogin) {
      throw new Invalid(
          "Subscription",
          caller.id() + " has " + owned + " subscriptions, which is the limit; delete one first");
    }
  }
}
