package headroom.server.fhir.write;

import headroom.server.access.Caller;
import org.hl7.fhir.r4.model.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Checks and stores one kind of resource that clients may write. Its methods run inside the write's
 * transaction, on a copy of what the client sent that they are free to change.
 */
public interface Writer<T extends Resource> {
  Class<T> type();

  /** Tells this writer's resources from those of another writer of the same type. */
  default boolean handles(T resource) {
    return true;
  }

  /** Whether {@link #delete} works, so that the CapabilityStatement lists it. */
  default boolean deletes() {
    return false;
  }

  /** Resolves what the access decision needs, such as a facility named by its identifier. */
  default void resolve(T resource, Caller caller) {}

  /**
   * The subject to which a conditional write of this resolved resource is confined, if any.
   * Hospitals with one vendor number their reports alike, and one's report must not pass for a
   * resend of another's.
   */
  default @Nullable String conditionSubject(T resource) {
    return null;
  }

  /** Stores a new resource. It has an id only if the client chose one with PUT. */
  Written create(T resource, Caller caller);

  /** Replaces {@code current} with {@code next}, or refuses. */
  Written update(T current, T next, Caller caller);

  default void delete(T current, Caller caller) {
    throw new UnsupportedOperationException();
  }
}
