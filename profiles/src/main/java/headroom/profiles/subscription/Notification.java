package headroom.profiles.subscription;

import headroom.profiles.FhirTimes;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.Bundle.HTTPVerb;
import org.hl7.fhir.r4.model.CanonicalType;
import org.hl7.fhir.r4.model.CodeType;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Parameters;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;
import org.hl7.fhir.r4.model.StringType;
import org.hl7.fhir.r4.model.Subscription.SubscriptionStatus;
import org.jspecify.annotations.Nullable;

/**
 * What a subscriber is told at one time.
 *
 * @param base the server's FHIR base URL
 * @param subscription the Subscription's id
 * @param topic null for classic criteria
 * @param count the events since the subscription started, up to and including these
 */
public record Notification(
    String base,
    String subscription,
    @Nullable Topic topic,
    SubscriptionStatus status,
    Type type,
    long count,
    List<Item> events,
    PayloadContent content,
    @Nullable String error) {

  /** Why it is sent. */
  public enum Type {
    HANDSHAKE,
    HEARTBEAT,
    EVENT_NOTIFICATION,
    QUERY_STATUS,
    QUERY_EVENT;

    public String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * One event.
   *
   * @param focus the version that the change made, or null if the subscriber may no longer read it
   */
  public record Item(long number, Instant at, @Nullable Resource focus) {}

  /** The answer to {@code $status}. */
  public static Bundle searchset(List<Notification> statuses) {
    Bundle bundle = bundle(Bundle.BundleType.SEARCHSET).setTotal(statuses.size());
    statuses.forEach(
        status -> status.addStatusTo(bundle).getSearch().setMode(Bundle.SearchEntryMode.MATCH));
    return bundle;
  }

  /** The notification Bundle: the status, then an entry for each focus in the events' order. */
  public Bundle bundle() {
    Bundle bundle = bundle(Bundle.BundleType.HISTORY);
    bundle.getMeta().addProfile(Backport.NOTIFICATION);
    var first = addStatusTo(bundle);
    first.getRequest().setMethod(HTTPVerb.GET).setUrl(subscriptionUrl() + "/$status");
    first.getResponse().setStatus("200");
    for (Item event : events) {
      if (content != PayloadContent.EMPTY && event.focus() != null) {
        describe(event.focus(), bundle.addEntry());
      }
    }
    return bundle;
  }

  /** The absolute URL of a resource, with no version. */
  public String urlOf(Resource resource) {
    return base + "/" + resource.fhirType() + "/" + resource.getIdPart();
  }

  private static Bundle bundle(Bundle.BundleType type) {
    var bundle = new Bundle().setType(type).setTimestampElement(FhirTimes.instant(Instant.now()));
    bundle.setId(UUID.randomUUID().toString());
    return bundle;
  }

  private Bundle.BundleEntryComponent addStatusTo(Bundle bundle) {
    var parameters = new Parameters();
    parameters.setId(UUID.randomUUID().toString());
    parameters.getMeta().addProfile(Backport.STATUS);
    parameters.addParameter("subscription", new Reference(subscriptionUrl()));
    // Whoever asks for empty notifications trusts the channel with nothing, not even the topic.
    if (topic != null && (content != PayloadContent.EMPTY || type == Type.QUERY_STATUS)) {
      parameters.addParameter("topic", new CanonicalType(topic.url()));
    }
    parameters.addParameter("status", new CodeType(status.toCode()));
    parameters.addParameter("type", new CodeType(type.code()));
    parameters.addParameter("events-since-subscription-start", Long.toString(count));
    for (Item event : events) {
      var parts = parameters.addParameter().setName("notification-event");
      parts
          .addPart()
          .setName("event-number")
          .setValue(new StringType(Long.toString(event.number())));
      parts.addPart().setName("timestamp").setValue(FhirTimes.instant(event.at()));
      if (content != PayloadContent.EMPTY && event.focus() != null) {
        parts.addPart().setName("focus").setValue(new Reference(urlOf(event.focus())));
      }
    }
    if (error != null) {
      parameters.addParameter("error", new CodeableConcept().setText(error));
    }
    return bundle
        .addEntry()
        .setFullUrl("urn:uuid:" + parameters.getIdPart())
        .setResource(parameters);
  }

  private void describe(Resource focus, Bundle.BundleEntryComponent entry) {
    String version = focus.getMeta().getVersionId();
    boolean created = "1".equals(version);
    entry.setFullUrl(urlOf(focus));
    if (content == PayloadContent.FULL_RESOURCE) {
      entry.setResource(focus);
    }
    entry
        .getRequest()
        .setMethod(created ? HTTPVerb.POST : HTTPVerb.PUT)
        .setUrl(focus.fhirType() + (created ? "" : "/" + focus.getIdPart()));
    entry
        .getResponse()
        .setStatus(created ? "201" : "200")
        .setEtag("W/\"" + version + "\"")
        .setLocation(urlOf(focus) + "/_history/" + version);
  }

  private String subscriptionUrl() {
    return base + "/Subscription/" + subscription;
  }
}
