package headroom.server.capacity.intake;

import headroom.terminology.Figure;
import java.time.Instant;

/**
 * One figure of one facility, as reported.
 *
 * @param observation the id of the report
 */
public record ReportedCount(
    String facility, Figure figure, int value, Instant at, String observation) {}
