package headroom.server.delivery;

import static org.hl7.fhir.r4.model.Subscription.SubscriptionStatus.ACTIVE;
import static org.hl7.fhir.r4.model.Subscription.SubscriptionStatus.ERROR;
import static org.hl7.fhir.r4.model.Subscription.SubscriptionStatus.OFF;
import static org.hl7.fhir.r4.model.Subscription.SubscriptionStatus.REQUESTED;

import headroom.profiles.Audience;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.Outcomes;
import headroom.profiles.subscription.Channel;
import headroom.profiles.subscription.ChannelSecrets;
import headroom.profiles.subscription.Interest;
import headroom.profiles.subscription.SubscriptionTerms;
import headroom.server.access.Caller;
import headroom.server.fhir.write.Writer;
import headroom.server.fhir.write.Written;
import headroom.subscriptions.Store;
import headroom.subscriptions.delivery.EventNumbering;
import headroom.subscriptions.delivery.Subscriber;
import headroom.subscriptions.delivery.Subscribers;
import java.util.List;
import java.util.Objects;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Subscription;
import org.hl7.fhir.r4.model.Subscription.SubscriptionStatus;
import org.springframework.stereotype.Component;

/**
 * Stores Subscriptions. Each write first numbers the changes committed so far, so that they fall
 * under the terms that held when they were made, and keeps the lock under which statuses change.
 */
@Component
final class SubscriptionWriter implements Writer<Subscription> {
  private final Store store;
  private final Subscribers subscribers;
  private final EventNumbering numbering;
  private final SubscriptionCheck admission;
  private final CriteriaMatcher criteria;

  SubscriptionWriter(
      Store store,
      Subscribers subscribers,
      EventNumbering numbering,
      SubscriptionCheck admission,
      CriteriaMatcher criteria) {
    this.criteria = criteria;
    this.store = store;
    this.subscribers = subscribers;
    this.numbering = numbering;
    this.admission = admission;
  }

  @Override
  public Class<Subscription> type() {
    return Subscription.class;
  }

  @Override
  public boolean deletes() {
    return true;
  }

  @Override
  public void resolve(Subscription subscription, Caller caller) {
    if (subscription.getCriteriaElement().hasValue()) {
      subscription.setCriteria(criteria.relative(subscription.getCriteria()));
    }
    if (Audience.of(subscription).isEmpty()) {
      Audience.set(subscription, List.of(Audience.login(caller.id())));
    }
  }

  @Override
  public Written create(Subscription subscription, Caller caller) {
    if (subscription.getStatus() == ERROR) {
      throw new InvalidResourceException(
          "Subscription.status", "only the server sets error; use requested");
    }
    ChannelSecrets.unmask(subscription, null);
    SubscriptionTerms terms = SubscriptionTerms.of(subscription);
    SubscriptionStatus status = subscription.getStatus() == OFF ? OFF : starting(terms, caller);
    numbering.catchUp();
    admission.requireRoomFor(caller, subscribers.countOwnedBy(caller.id()));
    subscription.setStatus(status).setError(null);
    ChannelSecrets.mask(subscription);
    Subscription stored =
        subscription.hasIdElement() ? store.put(subscription) : store.create(subscription);
    subscribers.save(stored.getIdPart(), caller.id(), status, terms);
    subscribers.restart(stored.getIdPart(), terms.hasHandshake());
    return Written.created(stored);
  }

  @Override
  public Written update(Subscription current, Subscription next, Caller caller) {
    numbering.catchUp();
    // Read again: the server may have changed the status before the lock was taken.
    Subscriber before =
        subscribers
            .find(current.getIdPart())
            .orElseThrow(
                () -> Outcomes.error(404, IssueType.NOTFOUND, "There is no such Subscription."));
    boolean sameReceiver =
        Objects.equals(
            Objects.toString(before.channel().endpoint(), null), next.getChannel().getEndpoint());
    ChannelSecrets.unmask(
        next, sameReceiver || caller.id().equals(before.owner()) ? before.channel() : null);
    SubscriptionTerms terms = SubscriptionTerms.of(next);
    SubscriptionStatus status = next.getStatus();
    if (status == ERROR && before.status() != ERROR) {
      throw new InvalidResourceException(
          "Subscription.status", "only the server sets error; use requested, or off to pause");
    }
    if (status != OFF && status != ERROR) {
      boolean carriesOn =
          status == ACTIVE && before.status() == ACTIVE && isSameFeed(before.terms(), terms);
      SubscriptionStatus afresh = starting(terms, caller);
      status = carriesOn ? ACTIVE : afresh;
      if (!carriesOn) {
        subscribers.restart(before.id(), terms.hasHandshake());
      }
    }
    next.setStatus(status)
        .setError(status == ERROR && before.trouble() != null ? before.trouble().error() : null);
    ChannelSecrets.mask(next);
    subscribers.save(before.id(), before.owner(), status, terms);
    return Written.existing(store.put(next));
  }

  @Override
  public void delete(Subscription current, Caller caller) {
    subscribers.lock();
    subscribers.remove(current.getIdPart());
    store.delete(Subscription.class, current.getIdPart());
  }

  /** Admits the terms. Classic criteria have no handshake to wait for. */
  private SubscriptionStatus starting(SubscriptionTerms terms, Caller caller) {
    admission.require(terms, caller);
    return terms.interest() instanceof Interest.Classic ? ACTIVE : REQUESTED;
  }

  /** Whether the handshake that was made for the old terms also vouches for the new. */
  private static boolean isSameFeed(SubscriptionTerms before, SubscriptionTerms after) {
    Channel old = before.channel();
    return before.topic() == after.topic()
        && old.type() == after.channel().type()
        && Objects.equals(old.endpoint(), after.channel().endpoint());
  }
}
