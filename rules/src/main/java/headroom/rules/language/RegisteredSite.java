package headroom.rules.language;

import headroom.rules.values.Position;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A facility that is known apart from any plan: registered on a server, or in a list.
 *
 * @param identifiers values by kind: {@code ccn}, {@code npi}, {@code nhsn}
 * @param can the built-in capabilities that are stated for it
 * @param assumed those that it is only assumed to have
 * @param type the kind of hospital, in a list's own words
 */
public record RegisteredSite(
    String id,
    String name,
    boolean open,
    @Nullable Position position,
    @Nullable String city,
    @Nullable String county,
    @Nullable String state,
    Map<String, String> identifiers,
    List<String> can,
    List<String> assumed,
    @Nullable String type) {}
