package headroom.subscriptions.delivery;

import java.time.Duration;
import java.util.Optional;

/**
 * When a failed notification is tried again.
 *
 * @param window how long a receiver may fail before its subscription goes into error
 */
public record Backoff(Duration window) {
  /** A blip, such as a receiver's restart, should cost well under a second. */
  private static final Duration FIRST = Duration.ofMillis(250);

  /** Most outages end within this time, so attempts stay close together during it. */
  private static final Duration EARLY = Duration.ofMinutes(10);

  private static final Duration LONGEST_EARLY = Duration.ofSeconds(10);

  /** Bounds how stale a receiver stays after it has come back from a long outage. */
  private static final Duration LONGEST = Duration.ofMinutes(1);

  /** Enough doublings to pass {@link #LONGEST}; more could overflow. */
  private static final int DOUBLINGS = 10;

  /** The time from the start of the last attempt to the next, or empty when it is time to stop. */
  Optional<Duration> after(int failures, Duration failingFor) {
    if (failingFor.compareTo(window) >= 0) {
      return Optional.empty();
    }
    Duration doubled = FIRST.multipliedBy(1L << Math.min(failures - 1, DOUBLINGS));
    Duration longest = failingFor.compareTo(EARLY) < 0 ? LONGEST_EARLY : LONGEST;
    return Optional.of(doubled.compareTo(longest) < 0 ? doubled : longest);
  }
}
