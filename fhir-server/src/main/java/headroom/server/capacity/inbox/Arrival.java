package headroom.server.capacity.inbox;

import java.time.Instant;

/**
 * An entry of a sender's folder, as it was when it was looked at.
 *
 * @param plain whether it is an ordinary file with no other name, and so no link of either kind
 */
record Arrival(String name, long size, Instant modified, boolean plain) {
  /** Differs for each upload under one name. */
  String version() {
    return size + " " + modified + (plain ? "" : " link");
  }
}
