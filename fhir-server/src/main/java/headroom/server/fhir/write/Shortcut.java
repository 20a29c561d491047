package headroom.server.fhir.write;

import java.util.Optional;
import org.hl7.fhir.r4.model.Resource;

/**
 * A cheaper way than its {@link Writer}'s to store a routine new resource, for a write that is part
 * of no larger transaction. At any step it may decline, having stored nothing. The Writer then
 * takes the resource as it was sent.
 */
public interface Shortcut {
  /** A quick look at what was sent, which it must not change. */
  boolean suits(Resource sent);

  /** As {@link Writer#resolve}, but it may go by what it remembers. False declines. */
  boolean resolve(Resource prepared);

  /**
   * Stores and commits the resource, if what {@link #resolve} went by still holds. It is one that
   * the audit trail does not record.
   */
  Optional<Written> create(Resource resolved);
}
