package headroom.subscriptions;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A registered facility, as the directory holds it.
 *
 * @param state the state of its address
 * @param plan the plan that lists it; a facility needs none in order to report beds
 * @param groups its groups in that plan
 * @param capabilities what it is known or assumed to treat, with all that those codes include
 * @param assumed those of its capabilities that nobody has confirmed
 */
public record RegisteredFacility(
    String id,
    String name,
    @Nullable String state,
    @Nullable String plan,
    List<String> groups,
    boolean active,
    List<String> capabilities,
    List<String> assumed) {}
