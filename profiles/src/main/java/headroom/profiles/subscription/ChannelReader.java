package headroom.profiles.subscription;

import headroom.profiles.InvalidResourceException;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelComponent;
import org.hl7.fhir.r4.model.Subscription.SubscriptionChannelType;
import org.jspecify.annotations.Nullable;

/** Checks the channel of one Subscription and fills in its defaults. */
final class ChannelReader {
  private static final String PATH = "Subscription.channel";

  /** Long enough for a receiver that stores before it answers, short enough to retry on time. */
  private static final int DEFAULT_TIMEOUT_SECONDS = 10;

  /** A waiting request holds a thread and a socket. */
  private static final int LONGEST_TIMEOUT_SECONDS = 300;

  /**
   * Keeps one notification small in memory; a higher max-count is only a limit, and still holds.
   */
  private static final int LARGEST_BATCH = 100;

  /** Most web servers refuse a request whose headers pass 16 KB. */
  private static final int HEADER_CHARACTERS = 16_384;

  /** The longest URL that the index behind the search parameter {@code url} can hold. */
  private static final int ENDPOINT_CHARACTERS = 500;

  /** A shorter key could be found by trial from one signed notification. */
  private static final int SHORTEST_SECRET = 16;

  private static final String FHIR = "application/(fhir\\+)?(json|xml)";
  private static final String PARAMETERS =
      "( ?; ?(charset=\"?utf-8\"?|fhirVersion=4\\.0(\\.1)?)){0,2}";
  private static final Pattern FHIR_PAYLOAD = Pattern.compile("(?i)" + FHIR + PARAMETERS);
  private static final Pattern MAIL_PAYLOAD =
      Pattern.compile("(?i)(text/plain|(text/plain ?; ?attach=)?" + FHIR + ")" + PARAMETERS);
  private static final Pattern MAILBOX = Pattern.compile("(?i)mailto:[\\w.+'=-]+@[a-z0-9.-]+");

  private final SubscriptionChannelComponent given;
  private final Interest interest;
  private final Extensions extensions;

  ChannelReader(SubscriptionChannelComponent given, Interest interest) {
    this.given = given;
    this.interest = interest;
    this.extensions = new Extensions(given, PATH);
  }

  Channel read() {
    SubscriptionChannelType type = type();
    return new Channel(
        type,
        endpoint(type),
        headers(type),
        secret(type),
        payload(type),
        content(type),
        heartbeat(),
        timeout(),
        maxCount());
  }

  private SubscriptionChannelType type() {
    SubscriptionChannelType type = given.getType();
    if (type == null
        || type == SubscriptionChannelType.SMS
        || type == SubscriptionChannelType.MESSAGE
        || given.getTypeElement().hasExtension(Backport.CHANNEL_TYPE)) {
      throw new InvalidResourceException(
          PATH + ".type", "use rest-hook, websocket or email, with no custom channel type");
    }
    if (type == SubscriptionChannelType.EMAIL && !interest.focus().equals(Topic.NOTICE.focus())) {
      throw new InvalidResourceException(
          PATH + ".type", "only notices go by e-mail; subscribe to " + Topic.NOTICE.url());
    }
    return type;
  }

  private @Nullable URI endpoint(SubscriptionChannelType type) {
    if (given.getEndpointElement().hasValue()
        && given.getEndpoint().length() > ENDPOINT_CHARACTERS) {
      throw new InvalidResourceException(
          PATH + ".endpoint",
          "keep it within "
              + ENDPOINT_CHARACTERS
              + " characters; put a long key in channel.header");
    }
    if (type == SubscriptionChannelType.WEBSOCKET) {
      return null;
    }
    String text = given.getEndpointElement().hasValue() ? given.getEndpoint().strip() : "";
    if (type == SubscriptionChannelType.EMAIL) {
      if (!MAILBOX.matcher(text).matches()) {
        throw new InvalidResourceException(
            PATH + ".endpoint", "give one address, as mailto:name@example.org");
      }
      return URI.create(text);
    }
    return webAddress(text)
        .orElseThrow(
            () ->
                new InvalidResourceException(
                    PATH + ".endpoint",
                    "give an http or https URL with no user name, password or fragment; put credentials in channel.header"));
  }

  private static Optional<URI> webAddress(String text) {
    try {
      return Optional.of(new URI(text))
          .filter(
              url ->
                  text.matches("(?i)https?://.+")
                      && url.getHost() != null
                      && url.getPort() <= 65_535)
          .filter(url -> url.getRawUserInfo() == null && url.getRawFragment() == null);
    } catch (URISyntaxException malformed) {
      return Optional.empty();
    }
  }

  private List<ChannelHeader> headers(SubscriptionChannelType type) {
    List<String> lines =
        given.getHeader().stream().filter(StringType::hasValue).map(StringType::getValue).toList();
    if (lines.stream().mapToInt(String::length).sum() > HEADER_CHARACTERS) {
      throw new InvalidResourceException(
          ChannelHeader.FIELD, "keep the headers within " + HEADER_CHARACTERS + " characters");
    }
    if (type != SubscriptionChannelType.EMAIL) {
      return lines.stream().map(ChannelHeader::parse).toList();
    }
    // R4 gives an e-mail channel one header, which is the subject.
    if (lines.size() > 1) {
      throw new InvalidResourceException(
          ChannelHeader.FIELD, "an e-mail channel takes one header, its subject");
    }
    if (lines.stream().anyMatch(line -> !line.matches("[\\x20-\\x7e]*"))) {
      throw new InvalidResourceException(
          ChannelHeader.FIELD,
          "write the subject on one line of plain ASCII, which is all that pagers show");
    }
    return lines.stream()
        .map(line -> ChannelHeader.parse("Subject: " + line.replaceFirst("(?i)^subject:", "")))
        .toList();
  }

  private @Nullable String secret(SubscriptionChannelType type) {
    String secret = extensions.text(ChannelSecrets.URL).orElse(null);
    if (secret != null
        && (type != SubscriptionChannelType.RESTHOOK || secret.length() < SHORTEST_SECRET)) {
      throw new InvalidResourceException(
          extensions.field(ChannelSecrets.URL),
          "a signing secret needs a rest-hook channel and at least "
              + SHORTEST_SECRET
              + " characters");
    }
    return secret;
  }

  private String payload(SubscriptionChannelType type) {
    boolean mail = type == SubscriptionChannelType.EMAIL;
    if (!given.getPayloadElement().hasValue()) {
      return mail ? "text/plain" : "application/fhir+json";
    }
    String payload = given.getPayload().strip();
    if (!(mail ? MAIL_PAYLOAD : FHIR_PAYLOAD).matcher(payload).matches()) {
      throw new InvalidResourceException(
          PATH + ".payload",
          "cannot send '"
              + payload
              + "'; use "
              + (mail
                  ? "text/plain or text/plain;attach=application/fhir+json"
                  : "application/fhir+json or application/fhir+xml"));
    }
    return payload;
  }

  private PayloadContent content(SubscriptionChannelType type) {
    var onPayload = new Extensions(given.getPayloadElement(), PATH + ".payload");
    String field = onPayload.field(Backport.CONTENT);
    Optional<PayloadContent> asked =
        onPayload.text(Backport.CONTENT).map(code -> PayloadContent.of(code, field));
    if (type == SubscriptionChannelType.EMAIL) {
      return asked.orElse(PayloadContent.FULL_RESOURCE);
    }
    if (interest instanceof Interest.Topical) {
      return asked.orElse(PayloadContent.ID_ONLY);
    }
    PayloadContent implied =
        given.getPayloadElement().hasValue() ? PayloadContent.FULL_RESOURCE : PayloadContent.EMPTY;
    if (asked.orElse(implied) == PayloadContent.ID_ONLY) {
      throw new InvalidResourceException(
          field, "id-only needs a topic; classic criteria send the resource or nothing");
    }
    return asked.orElse(implied);
  }

  private @Nullable Duration heartbeat() {
    int seconds = extensions.number(Backport.HEARTBEAT).orElse(0);
    if (seconds > 0 && interest instanceof Interest.Classic) {
      throw new InvalidResourceException(
          extensions.field(Backport.HEARTBEAT),
          "heartbeats need a topic; classic criteria have none");
    }
    return seconds == 0 ? null : Duration.ofSeconds(seconds);
  }

  private Duration timeout() {
    int seconds =
        extensions
            .number(Backport.TIMEOUT)
            .filter(asked -> asked > 0)
            .orElse(DEFAULT_TIMEOUT_SECONDS);
    return Duration.ofSeconds(Math.min(seconds, LONGEST_TIMEOUT_SECONDS));
  }

  /** One, unless asked: a receiver that expects no batches would drop events without noticing. */
  private int maxCount() {
    int asked = extensions.number(Backport.MAX_COUNT).orElse(1);
    if (asked == 0) {
      throw new InvalidResourceException(extensions.field(Backport.MAX_COUNT), "give 1 or more");
    }
    return interest instanceof Interest.Classic ? 1 : Math.min(asked, LARGEST_BATCH);
  }
}
