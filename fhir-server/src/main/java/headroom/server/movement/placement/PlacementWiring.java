package headroom.server.movement.placement;

import headroom.subscriptions.handlers.placement.BedCaseHandler;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Wires the handler of the search for a bed. */
@Configuration(proxyBeanMethods = false)
@Import(BedCaseHandler.class)
class PlacementWiring {}
