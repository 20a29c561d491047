package headroom.rules.view.incident;

import org.jspecify.annotations.Nullable;

/**
 * One ED as a destination for one casualty.
 *
 * @param remaining its capacity for such a casualty; absent while it is silent
 * @param suitable false if it is closed, or cannot treat them
 */
public record Suggestion(
    String facility,
    String name,
    int minutes,
    @Nullable Integer remaining,
    boolean suitable,
    String reason) {}
