package headroom.rules.view;

import headroom.rules.plan.EffectiveStatus;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The standing status of an ED or of one of its services.
 *
 * @param service absent for the whole ED
 * @param status the plan's code
 * @param effective what it amounts to under the active modes
 * @param id that of the declaration, if it had one
 * @param since when this status began; repeating it does not move this
 */
public record Declaration(
    @Nullable String service,
    String status,
    String display,
    EffectiveStatus effective,
    Instant since,
    @Nullable String reason,
    @Nullable String authorizedBy,
    List<String> affects,
    @Nullable Instant expires,
    @Nullable String id) {}
