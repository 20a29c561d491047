package headroom.rules.plan;

import java.time.Duration;

/**
 * How beds are sought.
 *
 * @param offerTo how many hospitals are asked at once with no coordinator; 0 leaves every offer to
 *     one
 * @param offerLapses how long a hospital has to answer
 * @param unfilledAfter how long a search goes on
 */
public record PlacementRule(int offerTo, Duration offerLapses, Duration unfilledAfter) {
  /** More hospitals than this cannot all be asked in good faith for one patient. */
  public static final int MOST_AT_ONCE = 10;

  /** Half an hour finds a doctor to ask; after a day the patient's needs must be stated anew. */
  public static final PlacementRule USUAL =
      new PlacementRule(0, Duration.ofMinutes(30), Duration.ofHours(24));
}
