package headroom.server.movement.runs;

import headroom.subscriptions.handlers.runs.RunHandler;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** Wires the handler of runs. */
@Configuration(proxyBeanMethods = false)
@Import(RunHandler.class)
class RunWiring {}
