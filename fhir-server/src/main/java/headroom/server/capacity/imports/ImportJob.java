package headroom.server.capacity.imports;

import headroom.server.support.tabular.ColumnMapping;
import headroom.server.support.tabular.Table;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * One file to import, and how.
 *
 * @param zone the zone of times that have no offset
 * @param time when the beds were counted, for a file that does not say
 * @param round whether bed counts may be averages, to be rounded
 * @param skipErrors whether to store the good rows of a file that has bad ones
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record ImportJob(
    byte[] file,
    Table.Options options,
    ColumnMapping mapping,
    @Nullable ZoneId zone,
    @Nullable Instant time,
    boolean round,
    boolean dryRun,
    boolean skipErrors) {}
