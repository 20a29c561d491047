package headroom.profiles.subscription;

import ca.uhn.fhir.rest.api.EncodingEnum;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a subscription's notifications go.
 *
 * @param endpoint null for a websocket, where the subscriber is the one who connects
 * @param secret the key that signs each body, if any
 * @param payload the media type of the body
 * @param heartbeat the longest silence that the subscriber accepts, if it set one
 * @param maxCount the most events in one notification
 */
public record Channel(
    SubscriptionChannelType type,
    @Nullable URI endpoint,
    List<ChannelHeader> headers,
    @Nullable String secret,
    String payload,
    PayloadContent content,
    @Nullable Duration heartbeat,
    Duration timeout,
    int maxCount) {

  public EncodingEnum encoding() {
    return payload.toLowerCase(Locale.ROOT).contains("xml") ? EncodingEnum.XML : EncodingEnum.JSON;
  }

  /** Leaves out the headers and the secret, so that no log can show them. */
  @Override
  public String toString() {
    return type.toCode() + " channel";
  }
}
