package headroom.rules.view;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The ambulances that one ED has to deal with.
 *
 * @param inbound those that are assigned to it and have not arrived
 * @param waiting those that have arrived, and whose patient it has yet to take over
 * @param waitingSince when the one that has waited longest arrived; absent if none waits
 */
public record EdLoad(int inbound, int waiting, @Nullable Instant waitingSince) {
  /** The usual mark of a delayed offload is half an hour; three such at once make a queue. */
  private static final int QUEUE = 3;

  private static final Duration DELAYED = Duration.ofMinutes(30);

  /** Twice that is bad even for one ambulance. */
  private static final Duration LONG_DELAYED = Duration.ofMinutes(60);

  /**
   * Whether a crew that goes there should expect a long wait.
   *
   * @param freeBeds absent if unknown
   */
  public boolean backedUp(Instant now, @Nullable Integer freeBeds) {
    Duration longest = longestWait(now);
    return longest.compareTo(waiting >= QUEUE ? DELAYED : LONG_DELAYED) >= 0
        || (waiting > 0 && freeBeds != null && freeBeds == 0);
  }

  /** How long the first of the waiting ambulances has waited; zero if none waits. */
  public Duration longestWait(Instant now) {
    return waitingSince == null ? Duration.ZERO : Duration.between(waitingSince, now);
  }
}
