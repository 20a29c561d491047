package headroom.server.transport;

import headroom.subscriptions.transport.CrewLinks;
import headroom.subscriptions.transport.MissionHandler;
import headroom.subscriptions.transport.UnitHandler;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Wires the handlers of missions and units. */
@Configuration(proxyBeanMethods = false)
@Import({MissionHandler.class, UnitHandler.class, CrewLinks.class})
class TransportWiring {}
