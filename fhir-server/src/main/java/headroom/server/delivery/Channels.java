package headroom.server.delivery;

import headroom.profiles.InvalidResourceException;
import headroom.profiles.subscription.Channel;
import headroom.profiles.subscription.Notification;
import headroom.server.support.Launch;
import headroom.subscriptions.delivery.AllowList;
import headroom.subscriptions.delivery.RestHook;
import headroom.subscriptions.delivery.Sender;
import headroom.subscriptions.delivery.Subscriber;
import java.io.IOException;
import java.net.URI;
import java.util.EnumMap;
import java.util.Map;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.springframework.stereotype.Component;

/** The one way out for notifications. It knows the channels that are set up, and the allow-list. */
@Component
final class Channels implements Sender {
  private final Map<SubscriptionChannelType, Sender> senders =
      new EnumMap<>(SubscriptionChannelType.class);
  private final AllowList allowList;

  Channels(
      RestHook restHook,
      PushSender push,
      Sockets sockets,
      DeliverySettings settings,
      Launch launch) {
    allowList = settings.allowList(launch.demo());
    senders.put(SubscriptionChannelType.RESTHOOK, restHook);
    senders.put(SubscriptionChannelType.WEBSOCKET, sockets);
    // No Subscription may ask for this type, which leaves it to browsers' push subscriptions.
    senders.put(SubscriptionChannelType.MESSAGE, push);
    if (settings.smtp() != null) {
      senders.put(SubscriptionChannelType.EMAIL, new MailSender(settings.smtp()));
    }
  }

  /** Returns the channel's sender, or refuses a channel that this server may not or cannot use. */
  Sender require(Channel channel) {
    Sender sender = senders.get(channel.type());
    if (sender == null) {
      throw new InvalidResourceException(
          "Subscription.channel.type",
          "this server has no mail server; its operator can set headroom.delivery.smtp");
    }
    if (channel.endpoint() != null && !allowList.allows(channel.endpoint())) {
      throw new InvalidResourceException(
          "Subscription.channel.endpoint",
          "it is not on this server's allow-list; its operator can add it with --allow-endpoint");
    }
    return sender;
  }

  /** Checks the channel again, because the settings may have changed since it was accepted. */
  @Override
  public void send(Subscriber subscriber, Notification notification) throws IOException {
    try {
      require(subscriber.channel()).send(subscriber, notification);
    } catch (InvalidResourceException refused) {
      throw new IOException(refused.getMessage(), refused);
    }
  }

  boolean allows(URI endpoint) {
    return allowList.allows(endpoint);
  }
}
