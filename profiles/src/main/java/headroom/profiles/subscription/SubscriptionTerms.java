package headroom.profiles.subscription;

import headroom.profiles.FhirTimes;
import headroom.profiles.InvalidResourceException;
import java.time.Instant;
import org.hl7.fhir.r4.model.Subscription;
import org.jspecify.annotations.Nullable;

/** What a Subscription asks for: which changes, by which channel, and until when. */
public record SubscriptionTerms(Interest interest, Channel channel, @Nullable Instant end) {
  /**
   * Reads and checks a Subscription whose secrets are in the clear.
   *
   * @throws InvalidResourceException when it asks for something that the server cannot do
   */
  public static SubscriptionTerms of(Subscription subscription) {
    Interest interest = Interest.of(subscription);
    return new SubscriptionTerms(
        interest,
        new ChannelReader(subscription.getChannel(), interest).read(),
        subscription.getEndElement().hasValue()
            ? FhirTimes.read(subscription.getEndElement(), "Subscription.end")
            : null);
  }

  /** Whether the receiver is greeted first. Classic criteria greet only a websocket. */
  public boolean hasHandshake() {
    return topic() != null || channel.type() == Subscription.SubscriptionChannelType.WEBSOCKET;
  }

  /** The topic, or null for classic criteria. */
  public @Nullable Topic topic() {
    return interest instanceof Interest.Topical topical ? topical.topic() : null;
  }
}
