package headroom.server.capacity.inbox;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A sender, and how it stands at {@code now}.
 *
 * @param heardAt when it last brought new counts or, if it never has, when it was added
 * @param newestCount the time of the newest count that it has brought
 * @param facilities those of the last file that brought new counts
 * @param announcedAt when its present silence was last announced
 * @param refused whether its last file was refused, whole or in part
 * @param trouble what keeps the server from working in its folder
 */
public record SenderState(
    FileSender sender,
    Instant now,
    Instant heardAt,
    @Nullable Instant newestCount,
    List<String> facilities,
    @Nullable Instant announcedAt,
    boolean refused,
    @Nullable String trouble) {
  public Duration silence() {
    return now.isAfter(heardAt) ? Duration.between(heardAt, now) : Duration.ZERO;
  }

  public boolean isQuiet() {
    return silence().compareTo(sender.quietAfter()) > 0;
  }
}
