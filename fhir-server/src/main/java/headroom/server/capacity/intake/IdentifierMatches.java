package headroom.server.capacity.intake;

import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/**
 * Narrows several identifiers down to the facilities that have all of them. An identifier that no
 * facility has tells nothing, since senders know more numbers than were registered.
 */
public final class IdentifierMatches {
  private final Set<String> ids = new TreeSet<>();

  /**
   * Takes in the holders of one more identifier; false, changing nothing, if none is a candidate.
   */
  public boolean narrow(Collection<String> holders) {
    if (ids.isEmpty()) {
      ids.addAll(holders);
    } else if (holders.stream().anyMatch(ids::contains)) {
      ids.retainAll(holders);
    } else {
      return holders.isEmpty();
    }
    return true;
  }

  /** The ids of the facilities that are left, in order. */
  public Set<String> ids() {
    return new TreeSet<>(ids);
  }
}
