package headroom.server.fhir.export;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One export.
 *
 * @param request the URL that began it
 * @param since only what changed after this, if given
 * @param transactionTime the instant whose versions are exported
 */
record ExportJob(
    UUID id, String request, List<String> types, @Nullable Instant since, Instant transactionTime) {
  /** Long enough for a nightly job to be fetched the next day. */
  static final Duration LIFETIME = Duration.ofHours(24);

  Instant expires() {
    return transactionTime.plus(LIFETIME);
  }
}
