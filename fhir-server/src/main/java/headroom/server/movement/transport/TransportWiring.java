package headroom.server.movement.transport;

import headroom.subscriptions.handlers.transport.CrewLinks;
import headroom.subscriptions.handlers.transport.MissionHandler;
import headroom.subscriptions.handlers.transport.UnitHandler;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Wires the handlers of missions and units. */
@Configuration(proxyBeanMethods = false)
@Import({MissionHandler.class, UnitHandler.class, CrewLinks.class})
class TransportWiring {}
