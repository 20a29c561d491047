package headroom.subscriptions.events;

import ca.uhn.fhir.context.FhirContext;
import java.time.Instant;
import org.hl7.fhir.r4.model.Resource;

/**
 * One logged change.
 *
 * @param number its place in the sequence that it was read from: the outbox, or one subscription
 * @param json the version of the resource that the change made
 */
public record Event(long number, Instant occurred, String json) {
  /** A new copy on each call, because HAPI's resources cannot be shared between threads. */
  public Resource resource() {
    return (Resource) FhirContext.forR4Cached().newJsonParser().parseResource(json);
  }

  static String encode(Resource resource) {
    return FhirContext.forR4Cached()
        .newJsonParser()
        .setStripVersionsFromReferences(false)
        .encodeResourceToString(resource);
  }
}
