package headroom.server.capacity.inbox;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.SECONDS;

import java.io.File;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The settings under {@code headroom.inbox}.
 *
 * @param folder what this node watches; unset, it takes no files
 * @param settle how long a file must stay as it is to count as finished. The default outlasts the
 *     pauses of a slow upload.
 * @param keep how long a file and its result stay after it is taken; unset, until someone removes
 *     them
 */
@ConfigurationProperties("headroom.inbox")
record InboxSettings(
    @Nullable File folder,
    @DefaultValue("30s") @DurationUnit(SECONDS) Duration settle,
    @DurationUnit(DAYS) @Nullable Duration keep) {
  InboxSettings {
    if (folder != null && !folder.isDirectory()) {
      throw new IllegalArgumentException(
          "folder must be a folder that exists, and " + folder + " is none");
    }
    if (settle.compareTo(Duration.ofSeconds(1)) < 0 || settle.compareTo(Duration.ofHours(1)) > 0) {
      throw new IllegalArgumentException("give settle from 1s to 1h");
    }
    if (keep != null && (keep.toDays() < 1 || keep.toDays() > 36_500)) {
      throw new IllegalArgumentException(
          "give keep from 1d to 36500d, or leave it out to delete nothing");
    }
  }
}
