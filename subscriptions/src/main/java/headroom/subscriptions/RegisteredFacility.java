package headroom.subscriptions;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A registered facility, as the directory holds it.
 *
 * @param state the state of its address
 * @param plan the plan that lists it; a facility needs none in order to report beds
 * @param groups its groups in that plan
 */
public record RegisteredFacility(
    String id,
    String name,
    @Nullable String state,
    @Nullable String plan,
    List<String> groups,
    boolean active) {}
