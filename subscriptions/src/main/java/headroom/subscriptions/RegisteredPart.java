package headroom.subscriptions;

import headroom.profiles.facility.LocationKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A Location that is no facility.
 *
 * @param path what it lies within, outermost first
 * @param facility the facility that it is part of, if any
 * @param open whether it and all that it lies within are in use
 */
public record RegisteredPart(
    String id,
    String name,
    LocationKind kind,
    List<String> path,
    @Nullable String facility,
    boolean open) {}
