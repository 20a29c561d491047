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
  /** How long the first of the waiting ambulances has waited; zero if none waits. */
  public Duration longestWait(Instant now) {
    return waitingSince == null ? Duration.ZERO : Duration.between(waitingSince, now);
  }
}
