package headroom.server.storage;

import ca.uhn.fhir.context.FhirContext;
import java.time.LocalDateTime;
import org.hl7.fhir.r4.model.Resource;

/**
 * A stored resource.
 *
 * @param key its primary key in HAPI's tables
 * @param changed its last change, as HAPI stores it: in this JVM's zone
 * @param json its latest version; empty for the types whose content no rule reads
 */
public record AgedResource(long key, String type, String id, LocalDateTime changed, String json) {
  public Resource resource() {
    var resource = (Resource) FhirContext.forR4Cached().newJsonParser().parseResource(json);
    return resource.setId(id);
  }
}
