package headroom.server.movement.runs;

import headroom.server.capacity.intake.CapacitySettings;
import headroom.subscriptions.FreshCounts;
import headroom.subscriptions.handlers.runs.RunHandler;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Wires the handler of runs. */
@Configuration(proxyBeanMethods = false)
@Import(RunHandler.class)
class RunWiring {
  @Bean
  FreshCounts freshCounts(JdbcClient jdbc, CapacitySettings settings) {
    return new FreshCounts(jdbc, settings.staleAfter());
  }
}
