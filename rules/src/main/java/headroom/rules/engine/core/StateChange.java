package headroom.rules.engine.core;

import headroom.rules.engine.core.state.PlanState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A new state, and what happened on the way to it.
 *
 * @param effects in order of time; those of deadlines come before those of the command
 * @param warnings for whoever gave the command
 * @param pending set if the command was not carried out but waits, under this id, for approvals
 */
public record StateChange(
    PlanState state, List<Effect> effects, List<String> warnings, @Nullable String pending)
    implements Outcome {}
