package headroom.server.delivery;

import headroom.profiles.Outcomes;
import headroom.server.access.Caller;
import headroom.server.access.Role;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.delivery.EventNumbering;
import headroom.subscriptions.delivery.Subscriber;
import headroom.subscriptions.delivery.Subscribers;
import java.util.Arrays;
import java.util.List;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.PrimitiveType;
import org.hl7.fhir.r4.model.Subscription;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Finds the subscriptions that an operation is about: the caller's own, or anyone's for an admin.
 * Their counts include every write that was acknowledged before the call.
 */
@Component
final class OwnSubscriptions {
  private final Subscribers subscribers;
  private final EventNumbering numbering;
  private final Transactions transactions;

  OwnSubscriptions(Subscribers subscribers, EventNumbering numbering, Transactions transactions) {
    this.subscribers = subscribers;
    this.numbering = numbering;
    this.transactions = transactions;
  }

  /** The values of a parameter that may be repeated, or may list several with commas. */
  static List<String> values(@Nullable List<? extends PrimitiveType<String>> given) {
    return given == null
        ? List.of()
        : given.stream()
            .filter(PrimitiveType::hasValue)
            .flatMap(value -> Arrays.stream(value.getValue().split(",", -1)))
            .toList();
  }

  Subscriber one(IdType id, Caller caller) {
    transactions.execute(numbering::catchUp);
    return subscribers
        .find(id.getIdPart())
        .filter(subscriber -> isVisible(subscriber, caller))
        .orElseThrow(
            () ->
                Outcomes.error(
                    404, IssueType.NOTFOUND, "You have no Subscription/" + id.getIdPart() + "."));
  }

  /** The instance that the operation was called on; or else those with the ids; or else all. */
  List<Subscriber> select(@Nullable IdType instance, @Nullable List<IdType> ids, Caller caller) {
    if (instance != null) {
      return List.of(one(instance, caller));
    }
    transactions.execute(numbering::catchUp);
    List<String> wanted =
        values(ids).stream().map(id -> id.replaceFirst("^Subscription/", "")).toList();
    return subscribers.all().stream()
        .filter(each -> each.channel().type() != Subscription.SubscriptionChannelType.MESSAGE)
        .filter(
            subscriber ->
                isVisible(subscriber, caller)
                    && (wanted.isEmpty() || wanted.contains(subscriber.id())))
        .toList();
  }

  private static boolean isVisible(Subscriber subscriber, Caller caller) {
    return subscriber.owner().equals(caller.id()) || caller.has(Role.ADMIN);
  }
}
