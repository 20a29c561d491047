package headroom.server.delivery;

import ca.uhn.fhir.model.api.annotation.Description;
import ca.uhn.fhir.rest.annotation.IdParam;
import ca.uhn.fhir.rest.annotation.Operation;
import ca.uhn.fhir.rest.annotation.OperationParam;
import ca.uhn.fhir.rest.api.server.RequestDetails;
import headroom.profiles.InvalidResourceException;
import headroom.profiles.subscription.Backport;
import headroom.profiles.subscription.Notification;
import headroom.profiles.subscription.PayloadContent;
import headroom.server.access.Access;
import headroom.server.access.Allowed;
import headroom.server.access.Caller;
import headroom.server.fhir.rest.FhirProvider;
import headroom.subscriptions.delivery.EventReplay;
import headroom.subscriptions.delivery.ReadRights;
import headroom.subscriptions.delivery.Subscriber;
import java.util.List;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.IdType;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * {@code $status} and {@code $events}, with which a subscriber checks that it has missed nothing.
 */
@Component
public final class SubscriptionOperations implements FhirProvider {
  private static final List<String> STATUSES = List.of("requested", "active", "error", "off");

  private final OwnSubscriptions own;
  private final EventReplay replay;
  private final ReadRights readers;
  private final Access access;

  SubscriptionOperations(
      OwnSubscriptions own, EventReplay replay, ReadRights readers, Access access) {
    this.own = own;
    this.replay = replay;
    this.readers = readers;
    this.access = access;
  }

  @Allowed(scope = "Subscription.r")
  @Description("The status and the number of events of one subscription, or of all the caller's.")
  @Operation(
      name = "$status",
      typeName = "Subscription",
      idempotent = true,
      canonicalUrl = Backport.OPERATION + "status",
      returnParameters = @OperationParam(name = "return", type = Bundle.class, min = 1, max = 1))
  public Bundle status(
      @IdParam(optional = true) @Nullable IdType instance,
      @Description("Only these subscriptions.")
          @OperationParam(name = "id", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<IdType> ids,
      @Description("Only subscriptions with one of these statuses.")
          @OperationParam(name = "status", max = OperationParam.MAX_UNLIMITED)
          @Nullable List<CodeType> statuses,
      RequestDetails request) {
    List<String> wanted = instance == null ? OwnSubscriptions.values(statuses) : List.of();
    if (!STATUSES.containsAll(wanted)) {
      throw new InvalidResourceException("status", "use one of " + STATUSES);
    }
    String base = keepAbsolute(request);
    return Notification.searchset(
        own.select(instance, ids, Caller.of(request)).stream()
            .filter(subscriber -> wanted.isEmpty() || wanted.contains(subscriber.status().toCode()))
            .map(subscriber -> EventReplay.status(base, subscriber))
            .toList());
  }

  @Allowed(scope = "Subscription.r")
  @Description("A subscription's past events, in order, whether or not they were delivered.")
  @Operation(
      name = "$events",
      typeName = "Subscription",
      idempotent = true,
      canonicalUrl = Backport.OPERATION + "events",
      returnParameters = @OperationParam(name = "return", type = Bundle.class, min = 1, max = 1))
  public Bundle events(
      @IdParam IdType id,
      @Description("The first event's number (default: 1).")
          @OperationParam(name = "eventsSinceNumber", max = 1)
          @Nullable StringType since,
      @Description("The last event's number (default: the latest).")
          @OperationParam(name = "eventsUntilNumber", max = 1)
          @Nullable StringType until,
      @Description("empty, id-only or full-resource (default: the subscription's).")
          @OperationParam(name = "content", max = 1)
          @Nullable CodeType content,
      RequestDetails request) {
    long first = number(since, "eventsSinceNumber", 0);
    long last = number(until, "eventsUntilNumber", Long.MAX_VALUE);
    if (last < first) {
      throw new InvalidResourceException(
          "eventsUntilNumber", "it must not be less than eventsSinceNumber");
    }
    Caller caller = Caller.of(request);
    Subscriber subscriber = own.one(id, caller);
    PayloadContent level =
        content == null || !content.hasValue()
            ? subscriber.channel().content()
            : PayloadContent.of(content.getValue(), "content");
    Predicate<Resource> mayRead =
        readers
            .of(subscriber.owner())
            .orElse(resource -> false)
            .and(resource -> access.mayRead(caller, resource));
    String base = keepAbsolute(request);
    Bundle events = replay.events(base, subscriber, Math.max(first, 1), last, level, mayRead);
    access.shown(
        caller,
        events.getEntry().stream()
            .skip(1)
            .filter(Bundle.BundleEntryComponent::hasResource)
            .map(Bundle.BundleEntryComponent::getResource)
            .toList());
    return events;
  }

  /**
   * Returns the FHIR base. HAPI would cut that base from the answer's references, which would then
   * differ from a pushed notification's and not resolve in the Bundle; the slash prevents it.
   */
  private static String keepAbsolute(RequestDetails request) {
    String base = request.getFhirServerBase();
    request.setFhirServerBase(base + "/");
    return base;
  }

  private static long number(@Nullable StringType given, String name, long otherwise) {
    if (given == null || !given.hasValue()) {
      return otherwise;
    }
    if (!given.getValue().matches("\\d{1,18}")) {
      throw new InvalidResourceException(name, "give an event number, such as 1");
    }
    return Long.parseLong(given.getValue());
  }
}
