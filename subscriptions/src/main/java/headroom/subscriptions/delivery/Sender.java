package headroom.subscriptions.delivery;

import ca.uhn.fhir.context.FhirContext;
import headroom.profiles.subscription.Channel;
import headroom.profiles.subscription.Notification;
import java.io.IOException;
import org.hl7.fhir.r4.model.Resource;

/** Carries notifications over one type of channel. */
@FunctionalInterface
public interface Sender {
  /**
   * Returns once the receiver has taken the notification.
   *
   * @throws IOException if it did not within the channel's timeout; the subscriber sees the message
   */
  void send(Subscriber subscriber, Notification notification) throws IOException;

  /** A resource in the format that the channel asks for. */
  static String encode(Resource resource, Channel channel) {
    return channel
        .encoding()
        .newParser(FhirContext.forR4Cached())
        .setStripVersionsFromReferences(false)
        .encodeResourceToString(resource);
  }
}
