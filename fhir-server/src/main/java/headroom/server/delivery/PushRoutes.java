package headroom.server.delivery;

import com.google.common.hash.Hashing;
import headroom.profiles.Outcomes;
import headroom.profiles.subscription.Channel;
import headroom.profiles.subscription.Interest;
import headroom.profiles.subscription.PayloadContent;
import headroom.profiles.subscription.SubscriptionTerms;
import headroom.server.access.Access;
import headroom.server.access.Action;
import headroom.server.access.Caller;
import headroom.server.support.Quota;
import headroom.subscriptions.Transactions;
import headroom.subscriptions.delivery.EventNumbering;
import headroom.subscriptions.delivery.Subscriber;
import headroom.subscriptions.delivery.Subscribers;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.hl7.fhir.r4.model.Subscription;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/**
 * Lets a browser ask for its login's alerts by Web Push. Each device is a subscriber of the event
 * log with no Subscription resource, and so has the same retries and failover as any other.
 */
@RestController
final class PushRoutes {
  private static final String PATH = "/live/push";
  private static final String TYPE = "CommunicationRequest";

  /** Several times what the browsers' own services use. */
  private static final int LONGEST_ENDPOINT = 2000;

  /** As for a rest-hook. */
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  /** A browser's PushSubscription, as JSON. */
  record PushDevice(@Nullable String endpoint, @Nullable Map<String, String> keys) {}

  /** Enough to try a phone several times, and too few to flood a push service. */
  private final Quota tests = new Quota(10, Duration.ofMinutes(1));

  private final PushSender sender;
  private final Channels channels;
  private final Subscribers subscribers;
  private final SubscriptionCheck admission;
  private final Transactions transactions;
  private final Access access;
  private final EventNumbering numbering;

  PushRoutes(
      PushSender sender,
      Channels channels,
      Subscribers subscribers,
      SubscriptionCheck admission,
      Transactions transactions,
      Access access,
      EventNumbering numbering) {
    this.sender = sender;
    this.channels = channels;
    this.subscribers = subscribers;
    this.admission = admission;
    this.transactions = transactions;
    this.access = access;
    this.numbering = numbering;
  }

  @GetMapping(path = PATH, produces = "application/json")
  Map<String, String> key() {
    return Map.of("key", sender.publicKey());
  }

  /** A device belongs to the login that last asked on it. */
  @PutMapping(PATH)
  void add(@RequestBody PushDevice device, HttpServletRequest request) {
    var caller = (Caller) request.getAttribute(Caller.ATTRIBUTE);
    access.require(caller, Action.READ, TYPE);
    access.require(caller, Action.CREATE, "Subscription");
    URI endpoint = endpoint(device);
    if (!channels.allows(endpoint)) {
      throw Outcomes.error(
          422,
          IssueType.BUSINESSRULE,
          "This server may not reach this browser's push service. Its operator can allow it with --allow-endpoint "
              + endpoint.getScheme()
              + "://"
              + endpoint.getHost());
    }
    var channel =
        new Channel(
            Subscription.SubscriptionChannelType.MESSAGE,
            endpoint,
            List.of(),
            keys(device),
            "application/json",
            PayloadContent.FULL_RESOURCE,
            null,
            TIMEOUT,
            1);
    var terms = new SubscriptionTerms(new Interest.Classic(TYPE, "status=active"), channel, null);
    String id = id(endpoint);
    transactions.execute(
        () -> {
          numbering.catchUp();
          if (own(id, caller)
              .filter(
                  known ->
                      known.status() == Subscription.SubscriptionStatus.ACTIVE
                          && known.channel().equals(channel))
              .isEmpty()) {
            subscribers.remove(id);
            admission.requireRoomFor(caller, subscribers.countOwnedBy(caller.id()));
            subscribers.save(id, caller.id(), Subscription.SubscriptionStatus.ACTIVE, terms);
            // As when a Subscription is stored: each write is then either visible already, or
            // logged.
            transactions.lock("watched");
          }
        });
  }

  @DeleteMapping(PATH)
  void remove(@RequestBody PushDevice device, HttpServletRequest request) {
    var caller = (Caller) request.getAttribute(Caller.ATTRIBUTE);
    String id = id(endpoint(device));
    transactions.execute(
        () -> {
          subscribers.lock();
          own(id, caller).ifPresent(known -> subscribers.remove(id));
        });
  }

  @PostMapping(PATH + "/test")
  void test(@RequestBody PushDevice device, HttpServletRequest request) {
    var caller = (Caller) request.getAttribute(Caller.ATTRIBUTE);
    tests.require(caller.id(), "test alerts");
    URI endpoint = endpoint(device);
    Subscriber known =
        own(id(endpoint), caller)
            .filter(found -> channels.allows(endpoint))
            .orElseThrow(
                () ->
                    Outcomes.error(
                        404,
                        IssueType.NOTFOUND,
                        "This device is not set up for alerts while the board is closed."));
    try {
      sender.post(known, "test", "Test alert", false);
    } catch (IOException failure) {
      throw Outcomes.error(
          502,
          IssueType.TRANSIENT,
          "The push service did not take the test alert. Turn alerts while closed off and on again.");
    }
  }

  private Optional<Subscriber> own(String id, Caller caller) {
    return subscribers.find(id).filter(known -> known.owner().equals(caller.id()));
  }

  /** No FHIR id has an underscore, so no Subscription can take a device's place. */
  private static String id(URI endpoint) {
    return "push_"
        + Hashing.sha256()
            .hashString(endpoint.toString(), StandardCharsets.UTF_8)
            .toString()
            .substring(0, 32);
  }

  private static URI endpoint(PushDevice device) {
    String text = Objects.toString(device.endpoint(), "");
    try {
      var url = new URI(text);
      if (text.length() <= LONGEST_ENDPOINT
          && text.matches("https?://.+")
          && url.getHost() != null
          && url.getRawUserInfo() == null
          && url.getPort() <= 65_535) {
        return url;
      }
    } catch (URISyntaxException malformed) {
      // Refused below, as any other address that cannot be used.
    }
    throw Outcomes.error(
        400, IssueType.INVALID, "endpoint", "give the push service's address, as the browser does");
  }

  private String keys(PushDevice device) {
    Map<String, String> given = Objects.requireNonNullElse(device.keys(), Map.of());
    String keys = given.get("p256dh") + " " + given.get("auth");
    try {
      if (keys.matches("[\\w-]{87}=? [\\w-]{22}(==)?") && sender.encrypt("", keys).length > 0) {
        return keys;
      }
    } catch (Exception unusable) {
      // The library throws checked exceptions that it does not declare. Refused below.
    }
    throw Outcomes.error(
        400, IssueType.INVALID, "keys", "give p256dh and auth, as the browser does");
  }
}
