package headroom.rules.view;

import headroom.rules.plan.Recipient;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A message that the plan sends.
 *
 * @param channels such as {@code radio} or {@code page}, as the plan names them
 * @param confirmationWanted ids of the recipients that must confirm receipt
 * @param confirmed when each of them did
 */
public record Notice(
    String id,
    String rule,
    Instant sent,
    List<Recipient> audience,
    List<String> channels,
    String text,
    @Nullable Subject about,
    List<String> confirmationWanted,
    Map<String, Instant> confirmed) {
  /**
   * Whether one of the plan's rules chose the audience. The engine's own notices name only those
   * concerned.
   */
  public boolean isThePlans() {
    return rule.startsWith("notices.");
  }
}
