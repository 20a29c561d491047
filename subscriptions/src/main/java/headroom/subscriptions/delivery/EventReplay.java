package headroom.subscriptions.delivery;

import headroom.profiles.subscription.Notification;
import headroom.profiles.subscription.Notification.Item;
import headroom.profiles.subscription.PayloadContent;
import headroom.subscriptions.events.Event;
import headroom.subscriptions.events.EventLog;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/** Tells a subscriber who asks where it stands, and repeats its past events. */
public final class EventReplay {
  /** Keeps one answer to a few megabytes; a {@code next} link leads to the rest. */
  private static final int PAGE = 1000;

  private final EventLog log;

  public EventReplay(EventLog log) {
    this.log = log;
  }

  public static Notification status(String base, Subscriber subscriber) {
    return subscriber.notification(
        base,
        Notification.Type.QUERY_STATUS,
        subscriber.numbered(),
        List.of(),
        PayloadContent.EMPTY,
        error(subscriber));
  }

  /** The events from {@code first} to {@code last}, both included, that are still kept. */
  public Bundle events(
      String base,
      Subscriber subscriber,
      long first,
      long last,
      PayloadContent content,
      Predicate<Resource> mayRead) {
    long until = Math.min(last, subscriber.numbered());
    var items = new ArrayList<Item>();
    for (Event event :
        log.read(List.of(new EventLog.Range(subscriber.id(), first, until, PAGE)))
            .getOrDefault(subscriber.id(), List.of())) {
      Resource resource = event.resource();
      items.add(
          new Item(event.number(), event.occurred(), mayRead.test(resource) ? resource : null));
    }
    long firstKept = items.isEmpty() ? until + 1 : items.get(0).number();
    String error =
        firstKept > first
            ? "Events "
                + first
                + " to "
                + (firstKept - 1)
                + " have passed their retention; read the present state instead."
            : error(subscriber);
    Bundle bundle =
        subscriber
            .notification(
                base, Notification.Type.QUERY_EVENT, subscriber.numbered(), items, content, error)
            .bundle();
    long reached = items.isEmpty() ? until : items.get(items.size() - 1).number();
    if (reached < until) {
      bundle
          .addLink()
          .setRelation(Bundle.LINK_NEXT)
          .setUrl(
              "%s/Subscription/%s/$events?eventsSinceNumber=%s&eventsUntilNumber=%s&content=%s"
                  .formatted(base, subscriber.id(), reached + 1, until, content.code()));
    }
    return bundle;
  }

  private static @Nullable String error(Subscriber subscriber) {
    return subscriber.trouble() == null ? null : subscriber.trouble().error();
  }
}
