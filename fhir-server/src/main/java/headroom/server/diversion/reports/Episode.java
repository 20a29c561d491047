package headroom.server.diversion.reports;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An unbroken stretch for which a facility had one effective status, or a mode was active.
 *
 * @param subject the id of the facility, or the code of the mode
 * @param status the facility's effective status, or {@code active} for a mode
 * @param detail the status that the facility had declared, or why the mode started
 * @param end absent while it lasts
 */
record Episode(
    Breakdown of,
    String subject,
    String status,
    String detail,
    Instant start,
    @Nullable Instant end) {}
