package headroom.subscriptions;

import org.hl7.fhir.r4.model.Resource;

/**
 * One write to the {@link Store}.
 *
 * @param resource the resource as stored, with its id and version; for a deletion, its last version
 */
public record ResourceChange(Kind kind, Resource resource) {
  /** What happened to the resource. */
  public enum Kind {
    CREATED,
    UPDATED,
    DELETED
  }
}
