package headroom.server.support;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the command line asked for.
 *
 * @param host the address to listen on
 * @param databaseUrl a JDBC URL, or null for the embedded database
 * @param traffic whether a demo simulates a day's traffic
 * @param clock where a demo's plan clock is frozen, or null for real time
 * @param plans the plans to load, each a shipped name or a file
 * @param settings settings by their full names, which win over the file and the environment
 * @param config a YAML file of settings
 */
public record Launch(
    String host,
    int port,
    Path dataDir,
    @Nullable String databaseUrl,
    boolean demo,
    boolean traffic,
    @Nullable Instant clock,
    List<String> plans,
    Map<String, String> settings,
    @Nullable Path config) {}
